// A subgraph of a bipartite graph with given degrees.
#include <utility>

#include "core/families/examples.h"
#include "core/families/graph_checks.h"
#include "core/families/registry.h"
#include "core/families/unit_flows.h"
#include "core/graphs/arcs.h"

namespace saddle {
namespace {

absl::StatusOr<Set> MakeDegreeSubgraph(const SetSpec& spec) {
  RETURN_IF_ERROR(CheckGraph(spec.graph, Direction::kUndirected));
  RETURN_IF_ERROR(CheckLength("degrees", spec.degrees.size(),
                              spec.graph.num_vertices, "vertex"));
  RETURN_IF_ERROR(CheckPositive(
      "degrees", Vector(spec.degrees.begin(), spec.degrees.end()), true));
  std::optional<Arcs> arcs = LeftToRight(spec.graph);
  if (!arcs)
    return Invalid("graph has an odd cycle or a loop. It must be bipartite.");
  if (Set set = MakeDegreeSubgraphs(*std::move(arcs), spec.degrees)) return set;
  return Invalid(
      "degrees are those of no subgraph, so there is no strategy. Both sides' "
      "must have the same sum, and the edges must allow them.");
}

SetSpec DegreeSubgraphExample(int size, Random& random) {
  SetSpec spec{.graph = RandomBipartiteGraph(size, random)};
  spec.degrees.resize(spec.graph.num_vertices);
  for (int e = 0; e < size; ++e) {
    const int taken = random.Below(2);
    spec.degrees[spec.graph.tails[e]] += taken;
    spec.degrees[spec.graph.heads[e]] += taken;
  }
  return spec;
}

}  // namespace

Family DegreeSubgraphFamily() {
  return {"degree_subgraph", MakeDegreeSubgraph, DegreeSubgraphExample};
}

}  // namespace saddle
