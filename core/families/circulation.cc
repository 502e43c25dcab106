// A strategy is a set of arcs, with as many into every vertex as out of it.
#include "core/families/examples.h"
#include "core/families/graph_checks.h"
#include "core/families/registry.h"
#include "core/families/unit_flows.h"
#include "core/graphs/arcs.h"

namespace saddle {
namespace {

absl::StatusOr<Set> MakeCirculation(const SetSpec& spec) {
  RETURN_IF_ERROR(CheckGraph(spec.graph, Direction::kDirected));
  return MakeUnitFlows(AsListed(spec.graph),
                       std::vector<int>(spec.graph.num_vertices));
}

SetSpec CirculationExample(int size, Random& random) {
  return {.graph = RandomGraph(1 + size / 3, size, true, random)};
}

}  // namespace

Family CirculationFamily() {
  return {"circulation", MakeCirculation, CirculationExample};
}

}  // namespace saddle
