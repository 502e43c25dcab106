#include "common/models/route_graph.h"

#include <algorithm>
#include <numeric>
#include <utility>

#include "common/models/graphs.h"
#include "common/views/labels.h"
#include "core/graphs/arcs.h"
#include "core/graphs/disjoint_sets.h"

namespace saddle::models {
namespace {

// Returns whether some start of the layout leads to some end.
bool HasRoute(const v1::Layout& layout) {
  const v1::Graph& graph = layout.graph();
  if (graph.directed()) {
    const std::vector<bool> reached =
        Reachable(graph, {layout.starts().begin(), layout.starts().end()},
                  std::vector<bool>(graph.tails_size()));
    return std::ranges::any_of(layout.ends(),
                               [&](int v) { return reached[v]; });
  }
  // On a large graph, this is quicker than listing each vertex's arcs.
  DisjointSets components;
  components.Reset(graph.num_vertices());
  for (int e = 0; e < graph.tails_size(); ++e)
    components.Join(graph.tails(e), graph.heads(e));
  for (const int v : layout.starts()) components.Join(v, layout.starts(0));
  return std::ranges::any_of(layout.ends(), [&](int v) {
    return components.Find(v) == components.Find(layout.starts(0));
  });
}

// Returns an error, in the network's own names, if there is no route.
absl::Status CheckConnected(const v1::Layout& layout) {
  if (HasRoute(layout)) return absl::OkStatus();
  const v1::Graph& graph = layout.graph();
  const auto named = [&](const auto& vertices) {
    return Message(Quote(VertexLabel(graph, vertices[0])),
                   vertices.size() > 1 ? " or another" : "");
  };
  return Invalid("there is no path from ", named(layout.starts()), " to ",
                 named(layout.ends()), ". Check ", Flag("from"), " and ",
                 Flag("to"),
                 graph.directed() ? Message(", and give ", Flag("undirected"),
                                            " if the roads go both ways.")
                                  : ".");
}

}  // namespace

std::vector<bool> Terminals(const v1::Layout& layout) {
  std::vector<bool> terminal(layout.graph().num_vertices());
  for (const int v : layout.starts()) terminal[v] = true;
  for (const int v : layout.ends()) terminal[v] = true;
  return terminal;
}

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

std::vector<bool> Reachable(const v1::Graph& graph, std::vector<int> starts,
                            const std::vector<bool>& blocked) {
  const Arcs arcs = BothWays({graph.num_vertices(),
                              {graph.tails().begin(), graph.tails().end()},
                              {graph.heads().begin(), graph.heads().end()},
                              graph.directed()});
  const Buckets onward(arcs.num_vertices, arcs.tails);
  std::vector<bool> reached(arcs.num_vertices);
  std::vector<int> queue = std::move(starts);
  for (size_t i = 0; i < queue.size(); ++i) {
    for (const int arc : onward[queue[i]]) {
      if (blocked[arc % blocked.size()] || reached[arcs.heads[arc]]) continue;
      reached[arcs.heads[arc]] = true;
      queue.push_back(arcs.heads[arc]);
    }
  }
  return reached;
}

absl::StatusOr<v1::Layout> RouteLayout(Question& question,
                                       const formats::Network& network) {
  v1::Layout layout;
  const v1::Graph& graph = *layout.mutable_graph() = ToGraph(network);
  for (const auto& [option, vertices] :
       {std::pair{"from", layout.mutable_starts()},
        {"to", layout.mutable_ends()}}) {
    if (!question.options.Has(option))
      return Invalid(Flag("as"), " interdiction needs ", Flag(option),
                     ". Give a vertex's name or id.");
    for (const std::string& name : question.options.Texts(option)) {
      ASSIGN_OR_RETURN(const int v,
                       FindPlace(question, network, graph, option, name));
      if (std::ranges::count(*vertices, v) == 0) vertices->Add(v);
    }
  }
  for (const int v : layout.starts()) {
    if (std::ranges::count(layout.ends(), v) > 0)
      return Invalid(Flag("from"), " and ", Flag("to"),
                     " are the same vertex, ", Quote(VertexLabel(graph, v)),
                     ". Give two.");
  }
  RETURN_IF_ERROR(CheckConnected(layout));
  return layout;
}

absl::Status CloseZones(Question& question, formats::Network& network) {
  if (std::ranges::none_of(network.vertices, &formats::Network::Vertex::zone))
    return absl::OkStatus();
  ASSIGN_OR_RETURN(const v1::Layout layout, RouteLayout(question, network));
  const std::vector<bool> terminal = Terminals(layout);
  const auto closed = [&](int v) {
    return network.vertices[v].zone && !terminal[v];
  };
  std::vector<bool> through;
  through.reserve(network.edges.size());
  for (const formats::Network::Edge& edge : network.edges)
    through.push_back(closed(edge.tail) || closed(edge.head));
  network.RemoveEdges(through);
  if (const size_t removed = through.size() - network.edges.size(); removed > 0)
    question.Note("no route may pass through a zone, so ", removed,
                  " links of the other zones are left out.");
  if (!network.edges.empty()) return absl::OkStatus();
  return Invalid("every path passes through another zone. Check ", Flag("from"),
                 " and ", Flag("to"), ".");
}

}  // namespace saddle::models
