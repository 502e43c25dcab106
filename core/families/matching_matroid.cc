// The vertices covered by a maximum matching.
#include "core/families/examples.h"
#include "core/families/graph_checks.h"
#include "core/families/registry.h"
#include "core/graphs/arcs.h"
#include "core/graphs/disjoint_sets.h"
#include "core/submodular/flow_polymatroid.h"

namespace saddle {
namespace {

// By the Gallai-Edmonds theorem, a maximum matching covers every vertex that is
// not missable. Of each component of missable vertices it covers all but one,
// and that one too if the component is matched to a barrier vertex. So the
// matroid is that of a flow: to each component its size less 1, and 1 through
// each barrier.
absl::StatusOr<Set> MakeMatchingMatroid(const SetSpec& spec) {
  const Graph& graph = spec.graph;
  RETURN_IF_ERROR(CheckGraph(graph, Direction::kUndirected));
  const int n = graph.num_vertices;
  const Arcs arcs = BothWays(graph);
  const std::vector<MatchingRole> roles = MatchingRoles(AsListed(graph));
  const auto missable = [&](int v) {
    return roles[v] == MatchingRole::kMissable;
  };
  DisjointSets components;
  components.Reset(n);
  for (int a = 0; a < arcs.size(); ++a) {
    if (missable(arcs.tails[a]) && missable(arcs.heads[a]))
      components.Join(arcs.tails[a], arcs.heads[a]);
  }
  Network network(n);
  const int first_hub = network.arcs.num_vertices;
  network.arcs.num_vertices += n;
  const auto hub = [&](int v) { return first_hub + components.Find(v); };
  for (int v = 0; v < n; ++v) {
    network.AddArc(missable(v) ? hub(v) : 0, Network::Terminal(v), 1);
    if (roles[v] == MatchingRole::kBarrier || components.Find(v) != v)
      network.AddArc(0, hub(v), 1);
  }
  for (int a = 0; a < arcs.size(); ++a) {
    if (!missable(arcs.tails[a]) && missable(arcs.heads[a]))
      network.AddArc(hub(arcs.tails[a]), hub(arcs.heads[a]), 1);
  }
  return MakeFlowPolymatroid(std::move(network), true);
}

SetSpec MatchingMatroidExample(int size, Random& random) {
  return {.graph = RandomGraph(size, size + random.Below(3), false, random)};
}

}  // namespace

Family MatchingMatroidFamily() {
  return {"matching_matroid", MakeMatchingMatroid, MatchingMatroidExample};
}

}  // namespace saddle
