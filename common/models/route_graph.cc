#include "common/models/route_graph.h"

#include <algorithm>
#include <numeric>
#include <utility>

#include "common/formats/text/source.h"
#include "common/views/labels.h"
#include "core/graphs/arcs.h"
#include "core/graphs/disjoint_sets.h"

namespace saddle::models {
namespace {

// These two return whether some start of the layout leads to some end.
bool HasUndirectedRoute(const v1::Layout& layout) {
  const v1::Graph& graph = layout.graph();
  DisjointSets components;
  components.Reset(graph.num_vertices());
  for (int e = 0; e < graph.tails_size(); ++e)
    components.Join(graph.tails(e), graph.heads(e));
  for (const int v : layout.starts()) components.Join(v, layout.starts(0));
  return std::ranges::any_of(layout.ends(), [&](int v) {
    return components.Find(v) == components.Find(layout.starts(0));
  });
}

bool HasDirectedRoute(const v1::Layout& layout) {
  const v1::Graph& graph = layout.graph();
  const Buckets leaving(graph.num_vertices(),
                        {graph.tails().data(), size_t{1} * graph.tails_size()});
  std::vector<int> queue(layout.starts().begin(), layout.starts().end());
  std::vector<bool> reached(graph.num_vertices());
  for (size_t i = 0; i < queue.size(); ++i) {
    for (const int e : leaving[queue[i]]) {
      if (!reached[graph.heads(e)]) queue.push_back(graph.heads(e));
      reached[graph.heads(e)] = true;
    }
  }
  return std::ranges::any_of(layout.ends(), [&](int v) { return reached[v]; });
}

}  // namespace

v1::StrategySet RoutesOn(v1::Layout& layout, bool passes_ends) {
  const v1::Graph& network = layout.graph();
  std::vector<int> entries(network.num_vertices());
  std::iota(entries.begin(), entries.end(), 0);
  for (const int v : layout.starts()) entries[v] = layout.starts(0);
  for (const int v : layout.ends())
    entries[v] = passes_ends ? v : layout.ends(0);
  std::vector<int> exits = entries;
  int vertices = network.num_vertices();
  for (const int v : layout.column_vertices()) exits[v] = vertices++;
  const bool split = vertices > network.num_vertices();

  v1::StrategySet set;
  v1::Path& path = *set.mutable_path();
  path.set_source(layout.starts(0));
  path.set_target(passes_ends ? vertices++ : layout.ends(0));
  v1::Graph& graph = *path.mutable_graph();
  graph.set_num_vertices(vertices);
  graph.set_directed(network.directed() || split);
  const auto add = [&](int tail, int head, int edge, const std::string& label) {
    graph.add_tails(tail);
    graph.add_heads(head);
    graph.add_edge_labels(label);
    layout.add_row_edges(edge);
  };
  for (int e = 0; e < network.tails_size(); ++e) {
    const std::string label = EdgeLabel(network, e);
    add(exits[network.tails(e)], entries[network.heads(e)], e, label);
    if (split && !network.directed())
      add(exits[network.heads(e)], entries[network.tails(e)], e, label);
  }
  for (const int v : layout.ends()) {
    if (passes_ends)
      add(v, path.target(), -1, "ends at " + VertexLabel(network, v));
  }
  for (const int v : layout.column_vertices())
    add(v, exits[v], -1, VertexLabel(network, v));
  return set;
}

absl::Status CheckConnected(const v1::Layout& layout) {
  const v1::Graph& graph = layout.graph();
  if (graph.directed() ? HasDirectedRoute(layout) : HasUndirectedRoute(layout))
    return absl::OkStatus();
  const auto named = [&](const auto& vertices) {
    return formats::Quoted(VertexLabel(graph, vertices[0])) +
           (vertices.size() > 1 ? " or another" : "");
  };
  return Invalid("there is no path from ", named(layout.starts()), " to ",
                 named(layout.ends()), ". Check --from and --to",
                 graph.directed()
                     ? ", and give --undirected if the roads go both ways."
                     : ".");
}

}  // namespace saddle::models
