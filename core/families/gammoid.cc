// A largest set of targets reached from the sources by vertex-disjoint paths.
#include "core/families/examples.h"
#include "core/families/graph_checks.h"
#include "core/families/registry.h"
#include "core/graphs/arcs.h"
#include "core/submodular/flow_polymatroid.h"

namespace saddle {
namespace {

absl::StatusOr<Set> MakeGammoid(const SetSpec& spec) {
  RETURN_IF_ERROR(CheckGraph(spec.graph, Direction::kEither));
  const int n = spec.graph.num_vertices;
  RETURN_IF_ERROR(CheckCount("targets's length", std::ssize(spec.targets), 1));
  RETURN_IF_ERROR(CheckCount("sources's length", std::ssize(spec.sources), 0));
  RETURN_IF_ERROR(CheckIndices("sources", spec.sources, n, "vertices"));
  RETURN_IF_ERROR(CheckIndices("targets", spec.targets, n, "vertices"));
  // Each vertex is an entrance and an exit, with room for one path between
  // them.
  Network network(Size(spec.targets));
  const int entrance = network.arcs.num_vertices;
  const int exit = entrance + n;
  network.arcs.num_vertices += 2 * n;
  for (int v = 0; v < n; ++v) network.AddArc(entrance + v, exit + v, 1);
  for (const int v : spec.sources) network.AddArc(0, entrance + v, 1);
  for (int e = 0; e < Size(spec.targets); ++e)
    network.AddArc(exit + spec.targets[e], Network::Terminal(e), 1);
  const Arcs arcs = BothWays(spec.graph);
  for (int a = 0; a < arcs.size(); ++a)
    network.AddArc(exit + arcs.tails[a], entrance + arcs.heads[a], kInfinity);
  return MakeFlowPolymatroid(std::move(network), true);
}

SetSpec GammoidExample(int size, Random& random) {
  const bool directed = random.Below(3) > 0;
  SetSpec spec{.graph = RandomGraph(size + 2, (directed ? 2 : 1) * size,
                                    directed, random)};
  for (int i = 0; i <= size / 3; ++i)
    spec.sources.push_back(random.Below(size + 2));
  for (int i = 0; i < size; ++i) spec.targets.push_back(random.Below(size + 2));
  return spec;
}

}  // namespace

Family GammoidFamily() { return {"gammoid", MakeGammoid, GammoidExample}; }

}  // namespace saddle
