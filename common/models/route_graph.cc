#include "common/models/route_graph.h"

#include <algorithm>
#include <numeric>
#include <utility>

#include "common/models/graphs.h"
#include "common/models/place_finder.h"
#include "common/models/wording.h"
#include "common/views/labels.h"
#include "core/graphs/arcs.h"
#include "core/graphs/disjoint_sets.h"

namespace saddle::models {
namespace {

// Returns the pieces of the graph, without regard to the edges' directions.
DisjointSets PiecesOf(const v1::Graph& graph) {
  DisjointSets pieces;
  pieces.Reset(graph.num_vertices());
  for (int e = 0; e < graph.tails_size(); ++e)
    pieces.Join(graph.tails(e), graph.heads(e));
  return pieces;
}

// Says that no road joins the starts to the ends, and what may help.
Message InSeparatePieces(const Question& question, const v1::Layout& layout,
                         DisjointSets& pieces) {
  std::vector<int> sizes(layout.graph().num_vertices());
  for (int v = 0; v < std::ssize(sizes); ++v) ++sizes[pieces.Find(v)];
  const auto largest_with = [&](const auto& vertices) {
    int largest = 0;
    for (const int v : vertices)
      largest = std::max(largest, sizes[pieces.Find(v)]);
    return Counted(largest, "junction", "junctions");
  };
  Message cause("The network is in ",
                std::ssize(sizes) - std::ranges::count(sizes, 0),
                " pieces that are not connected. The start is in one of ",
                largest_with(layout.starts()), ", and the end in one of ",
                largest_with(layout.ends()), ". ");
  if (question.options.Has("without"))
    return {cause, "Check whether ", Flag("without"), " closes the only way."};
  if (!question.is_osm())
    return {cause,   "Check ",   Flag("from"),
            " and ", Flag("to"), ", or add the roads that join the pieces."};
  cause.Append(
      "An extract cuts the roads at its edge, so export a larger area, or give "
      "the places as LON,LAT, which go to the connected network.");
  if (question.options.Text("travel") != "any")
    cause.Append(" ", Flag("travel"), " any adds tracks and private roads.");
  return cause;
}

// Returns an error with the cause, in the network's own names, if there is no
// route.
absl::Status CheckConnected(const Question& question,
                            const v1::Layout& layout) {
  const v1::Graph& graph = layout.graph();
  DisjointSets pieces = PiecesOf(graph);
  std::vector<bool> has_start(graph.num_vertices());
  for (const int v : layout.starts()) has_start[pieces.Find(v)] = true;
  const auto no_path = [&](const Message& cause) {
    const auto named = [&](const auto& vertices) {
      return Message(Quote(VertexLabel(graph, vertices[0])),
                     vertices.size() > 1 ? " or another" : "");
    };
    return Invalid("there is no path from ", named(layout.starts()), " to ",
                   named(layout.ends()), ". ", cause);
  };
  if (std::ranges::none_of(layout.ends(),
                           [&](int v) { return has_start[pieces.Find(v)]; }))
    return no_path(InSeparatePieces(question, layout, pieces));
  if (!graph.directed()) return absl::OkStatus();
  const std::vector<bool> reached =
      Reachable(graph, {layout.starts().begin(), layout.starts().end()},
                std::vector<bool>(graph.tails_size()));
  if (std::ranges::any_of(layout.ends(), [&](int v) { return reached[v]; }))
    return absl::OkStatus();
  return no_path(
      {"Every way between them goes against a one-way road. Check ",
       Flag("from"), " and ", Flag("to"), ", or give ",
       question.is_osm()
           ? Message(Flag("travel"), " any if signs may be ignored.")
           : Message(Flag("undirected"), " if the roads go both ways.")});
}

// A route needs two different ends. So a junction that is both a start and an
// end is taken from the longer list, unless it was named singly both times.
absl::Status SeparateEnds(Question& question, const v1::Graph& graph) {
  std::vector<int>& starts = question.junctions["from"];
  std::vector<int>& ends = question.junctions["to"];
  const bool from_starts = starts.size() >= ends.size();
  std::vector<int>& longer = from_starts ? starts : ends;
  std::vector<bool> in_shorter(graph.num_vertices());
  for (const int v : from_starts ? ends : starts) in_shorter[v] = true;
  const auto is_shared = [&](int v) { return in_shorter[v]; };
  const auto first = std::ranges::find_if(longer, is_shared);
  if (first == longer.end()) return absl::OkStatus();
  const Message example = Quote(VertexLabel(graph, *first));
  const char* option = from_starts ? "from" : "to";
  if (longer.size() <= question.options.Texts(option).size())
    return Invalid(Flag("from"), " and ", Flag("to"), " are the same vertex, ",
                   example, ". Give two.");
  const size_t shared = std::erase_if(longer, is_shared);
  if (longer.empty())
    return Invalid(Flag("from"), " and ", Flag("to"),
                   " stand for the same junctions. Give two places.");
  question.Note(Flag("from"), " and ", Flag("to"), " share ",
                Counted(shared, "junction", "junctions"), ", such as ", example,
                ". No checkpoint can stop a trip that starts at its end, so ",
                Flag(option), " is taken without what they share.");
  return absl::OkStatus();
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
  for (const char* option : {"from", "to"}) {
    if (!question.options.Has(option))
      return Invalid(Flag("as"), " interdiction needs ", Flag(option),
                     ". Give a vertex's name or id, or on a map a street, a "
                     "point or a circle.");
    RETURN_IF_ERROR(JunctionsOf(question, network, graph, option).status());
  }
  RETURN_IF_ERROR(SeparateEnds(question, graph));
  for (const int v : question.junctions["from"]) layout.add_starts(v);
  for (const int v : question.junctions["to"]) layout.add_ends(v);
  RETURN_IF_ERROR(CheckConnected(question, layout));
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
