// A strategy is a set of arcs, with one into and one out of every vertex.
#include <utility>

#include "core/families/examples.h"
#include "core/families/graph_checks.h"
#include "core/families/registry.h"
#include "core/families/unit_flows.h"
#include "core/graphs/arcs.h"

namespace saddle {
namespace {

// A cycle cover is a perfect matching between two copies of the vertices: one
// as the arcs' tails, and one as their heads.
absl::StatusOr<Set> MakeCycleCover(const SetSpec& spec) {
  RETURN_IF_ERROR(CheckGraph(spec.graph, Direction::kDirected));
  Arcs arcs = AsListed(spec.graph);
  for (int& head : arcs.heads) head += arcs.num_vertices;
  arcs.num_vertices *= 2;
  std::vector<int> degrees(arcs.num_vertices, 1);
  if (Set set = MakeDegreeSubgraphs(std::move(arcs), std::move(degrees)))
    return set;
  return Invalid(
      "graph has no cycle cover, so there is no strategy. Add arcs, or loops "
      "at vertices that may be left out.");
}

SetSpec CycleCoverExample(int size, Random& random) {
  const int n = 1 + size / 4;
  SetSpec spec{.graph = RandomGraph(n, size, true, random)};
  for (int v = 0; v < n; ++v) {
    spec.graph.tails[v] = v;
    spec.graph.heads[v] = (v + 1) % n;
  }
  return spec;
}

}  // namespace

Family CycleCoverFamily() {
  return {"cycle_cover", MakeCycleCover, CycleCoverExample};
}

}  // namespace saddle
