#include "common/models/route_graph.h"

#include <algorithm>
#include <numeric>
#include <utility>

#include "common/formats/text/source.h"
#include "common/views/labels.h"

namespace saddle::models {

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
  // Each vertex's arcs, as a list. Arc 2e is edge e, and arc 2e + 1 its
  // reverse.
  std::vector<int> first(graph.num_vertices(), -1);
  std::vector<int> next(size_t{2} * graph.tails_size());
  const auto tail = [&](int arc) {
    return arc % 2 == 0 ? graph.tails(arc / 2) : graph.heads(arc / 2);
  };
  for (int arc = 0; arc < std::ssize(next); arc += graph.directed() ? 2 : 1)
    next[arc] = std::exchange(first[tail(arc)], arc);
  std::vector<int> queue(layout.starts().begin(), layout.starts().end());
  std::vector<bool> reached(first.size());
  for (size_t i = 0; i < queue.size(); ++i) {
    for (int arc = first[queue[i]]; arc >= 0; arc = next[arc]) {
      if (!reached[tail(arc ^ 1)]) queue.push_back(tail(arc ^ 1));
      reached[tail(arc ^ 1)] = true;
    }
  }
  if (std::ranges::any_of(layout.ends(), [&](int v) { return reached[v]; }))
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
