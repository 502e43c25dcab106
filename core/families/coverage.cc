// The base polytope of f(S) = the weight of the items that the covers in S
// list.
#include "core/base/checks.h"
#include "core/capabilities/strategy_set.h"
#include "core/families/examples.h"
#include "core/families/registry.h"
#include "core/submodular/flow_polymatroid.h"

namespace saddle {
namespace {

absl::StatusOr<Set> MakeCoverage(const SetSpec& spec) {
  RETURN_IF_ERROR(CheckCount("covers's length", std::ssize(spec.covers), 1));
  RETURN_IF_ERROR(
      CheckCount("item_weights's length", std::ssize(spec.item_weights), 0));
  RETURN_IF_ERROR(CheckNumbers("item_weights", spec.item_weights, kMaxAmount));
  RETURN_IF_ERROR(CheckPositive("item_weights", spec.item_weights, true));
  RETURN_IF_ERROR(CheckLists("covers", spec.covers, Size(spec.item_weights)));
  Network network(Size(spec.covers));
  const int first_item = network.arcs.num_vertices;
  for (const double weight : spec.item_weights)
    network.AddArc(0, network.AddVertex(), weight);
  double largest = 0;
  for (int e = 0; e < Size(spec.covers); ++e) {
    double alone = 0;
    for (const int item : spec.covers[e]) {
      network.AddArc(first_item + item, Network::Terminal(e), kInfinity);
      alone += spec.item_weights[item];
    }
    largest = std::max(largest, alone);
  }
  return MakeFlowPolymatroid(std::move(network), false, largest);
}

SetSpec CoverageExample(int size, Random& random) {
  SetSpec spec{
      .covers = RandomLists(size <= 8 ? std::min(size, 5) : size, size, random),
      .item_weights = Vector(size)};
  for (double& weight : spec.item_weights)
    weight = random.Below(6) == 0 ? 0 : 2 * random.Uniform();
  return spec;
}

}  // namespace

Family CoverageFamily() { return {"coverage", MakeCoverage, CoverageExample}; }

}  // namespace saddle
