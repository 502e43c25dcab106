#include "core/families/graph_checks.h"

namespace saddle {

absl::Status CheckGraph(const Graph& graph, Direction direction) {
  if (direction == Direction::kUndirected && graph.directed) {
    return Invalid(
        "graph.directed is true, but this family needs an undirected graph. "
        "Set it to false, and list each link once.");
  }
  if (direction == Direction::kDirected && !graph.directed) {
    return Invalid(
        "graph.directed is false, but this family needs a directed graph. Set "
        "it to true, and list both arcs of a two-way link.");
  }
  const int n = graph.num_vertices;
  RETURN_IF_ERROR(CheckCount("graph.num_vertices", n, 1));
  RETURN_IF_ERROR(
      CheckCount("graph.tails's length", std::ssize(graph.tails), 0));
  RETURN_IF_ERROR(CheckLength("graph.heads", graph.heads.size(),
                              graph.tails.size(), "entry of tails"));
  RETURN_IF_ERROR(CheckIndices("graph.tails", graph.tails, n, "vertices"));
  return CheckIndices("graph.heads", graph.heads, n, "vertices");
}

absl::Status CheckTerminals(const SetSpec& spec) {
  RETURN_IF_ERROR(CheckGraph(spec.graph, Direction::kEither));
  RETURN_IF_ERROR(
      CheckIndex("source", spec.source, spec.graph.num_vertices, "vertices"));
  RETURN_IF_ERROR(
      CheckIndex("target", spec.target, spec.graph.num_vertices, "vertices"));
  if (spec.source != spec.target) return absl::OkStatus();
  return Invalid("target is ", spec.target,
                 ", and so is source. They must differ.");
}

}  // namespace saddle
