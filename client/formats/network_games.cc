// The templates that are played on a graph.
#include <algorithm>
#include <cmath>
#include <set>

#include "absl/strings/match.h"
#include "absl/strings/str_join.h"
#include "client/formats/games.h"
#include "proto/labels.h"

namespace saddle::formats {
namespace {

absl::StatusOr<std::vector<double>> Weights(const Network& network,
                                            const ReadOptions& options) {
  std::vector<Cell> cells;
  cells.reserve(network.edges.size());
  std::set<std::string> known;
  const Network::Edge* lacking = nullptr;
  for (const Network::Edge& edge : network.edges) {
    const auto attributes = network.AttributesOf(edge);
    const absl::string_view* value = Find(attributes, options.weight);
    if (value != nullptr && !value->empty()) {
      if (std::ranges::count(attributes, absl::string_view(options.weight),
                             &Network::Attribute::first) > 1)
        return AtLine(edge.line, "the edge has ", Quoted(options.weight),
                      " twice. Keep one.");
      cells.push_back({*value, edge.line});
      continue;
    }
    if (lacking == nullptr) lacking = &edge;
    for (const auto& [name, unused] : attributes) {
      if (known.size() < 20) known.emplace(name);
    }
  }
  if (cells.empty()) {
    return Invalid(
        "--weight is ", Quoted(options.weight), ", which no edge has. ",
        known.empty() ? "Leave it out."
                      : "Use one of " + absl::StrJoin(known, ", ") + ".");
  }
  if (lacking != nullptr) {
    return AtLine(lacking->line, "the edge from ",
                  Quoted(network.vertices[lacking->tail].id), " to ",
                  Quoted(network.vertices[lacking->head].id), " has no ",
                  Quoted(options.weight), ". It is missing on ",
                  network.edges.size() - cells.size(), " of ",
                  network.edges.size(),
                  " edges. Fill it in, or leave out --weight.");
  }
  return ReadNumbers(cells, network.convention, options.decimal);
}

// Pairs each arc with an earlier reverse that has no partner yet.
void MergeReverses(Network& network, std::vector<double>& weights,
                   const Source& source) {
  const std::string how =
      source.options.merge.empty() ? "mean" : source.options.merge;
  // For each pair of ends, a queue of the arcs that are still single.
  struct Queue {
    int first = -1;
    int last = -1;
  };
  absl::flat_hash_map<std::pair<int, int>, Queue> single;
  single.reserve(network.edges.size());
  std::vector<int> next(network.edges.size(), -1);
  int kept = 0;
  int unequal = 0;
  for (size_t e = 0; e < network.edges.size(); ++e) {
    const int tail = network.edges[e].tail;
    const int head = network.edges[e].head;
    const auto reverse = single.find(std::pair{head, tail});
    if (tail == head || reverse == single.end() || reverse->second.first < 0) {
      Queue& queue = single[{tail, head}];
      (queue.first < 0 ? queue.first : next[queue.last]) = kept;
      queue.last = kept;
      std::swap(network.edges[kept], network.edges[e]);
      weights[kept++] = weights[e];
      continue;
    }
    int& partner = reverse->second.first;
    double& weight = weights[std::exchange(partner, next[partner])];
    unequal += weight != weights[e] ? 1 : 0;
    weight = how == "min"   ? std::min(weight, weights[e])
             : how == "max" ? std::max(weight, weights[e])
                            : (weight + weights[e]) / (how == "sum" ? 1 : 2);
  }
  source.note(
      absl::StrCat("the graph is directed, but trees are not. An arc and its "
                   "reverse become one edge, so ",
                   network.edges.size(), " arcs give ", kept, " edges."));
  if (unequal > 0)
    source.note(absl::StrCat(
        unequal, " such pairs differ in weight. Each edge takes the ", how,
        "; see --merge."));
  network.edges.resize(kept);
  weights.resize(kept);
  network.directed = false;
}

absl::string_view NameOf(const Network& network,
                         const Network::Vertex& vertex) {
  for (const char* key : {"label", "name"}) {
    if (const auto* name = Find(network.AttributesOf(vertex), key);
        name != nullptr && !name->empty())
      return *name;
  }
  return vertex.id;
}

bool HasVertexAttributes(const Network& network) {
  return std::ranges::any_of(network.vertices,
                             [](const Network::Vertex& vertex) {
                               return vertex.attributes.count > 0;
                             });
}

// A vertex without a place goes beside a neighbour that has one.
void AddCoordinates(const Network& network, v1::Graph& graph) {
  const size_t n = network.vertices.size();
  if (!HasVertexAttributes(network)) return;
  for (const auto& [east, north] :
       {std::pair{"longitude", "latitude"}, {"lon", "lat"}, {"x", "y"}}) {
    std::vector<double> x(n);
    std::vector<double> y(n);
    std::vector<bool> placed(n);
    for (size_t v = 0; v < n; ++v) {
      const auto attributes = network.AttributesOf(network.vertices[v]);
      const auto* first = Find(attributes, east);
      const auto* second = Find(attributes, north);
      if (first == nullptr || second == nullptr) continue;
      x[v] = static_cast<double>(PlainNumber(*first).value_or(NAN));
      y[v] = static_cast<double>(PlainNumber(*second).value_or(NAN));
      placed[v] = std::abs(x[v]) + std::abs(y[v]) < 1e15;
    }
    if (2 * std::count(placed.begin(), placed.end(), true) <=
        static_cast<ptrdiff_t>(n))
      continue;
    for (int pass = 0; pass < 10; ++pass) {
      for (const Network::Edge& edge : network.edges) {
        if (placed[edge.tail] == placed[edge.head]) continue;
        const int from = placed[edge.tail] ? edge.tail : edge.head;
        const int to = edge.tail + edge.head - from;
        x[to] = x[from];
        y[to] = y[from];
        placed[to] = true;
      }
    }
    const size_t any =
        std::find(placed.begin(), placed.end(), true) - placed.begin();
    for (size_t v = 0; v < n; ++v) {
      graph.add_x(x[placed[v] ? v : any]);
      graph.add_y(y[placed[v] ? v : any]);
    }
    return;
  }
}

// Repeated names get the vertex's id.
void AddVertexLabels(const Network& network, v1::Graph& graph) {
  absl::flat_hash_map<absl::string_view, int> uses;
  if (HasVertexAttributes(network)) {
    for (const Network::Vertex& vertex : network.vertices)
      ++uses[NameOf(network, vertex)];
  }
  graph.mutable_vertex_labels()->Reserve(graph.num_vertices());
  for (const Network::Vertex& vertex : network.vertices) {
    const absl::string_view name = NameOf(network, vertex);
    graph.add_vertex_labels(!uses.empty() && uses[name] > 1
                                ? absl::StrCat(name, " (", vertex.id, ")")
                                : std::string(name));
  }
}

// Edges need labels of their own if some have names, or if their ends do not
// tell them apart. Parallel edges get a number.
void AddEdgeLabels(const Network& network, v1::StrategySet& set) {
  v1::Graph& graph = *set.mutable_spanning_tree()->mutable_graph();
  const auto own_name = [&](const Network::Edge& edge) {
    const auto* name = Find(network.AttributesOf(edge), "name");
    return name != nullptr ? *name : "";
  };
  const bool named = std::ranges::any_of(
      network.edges,
      [&](const Network::Edge& edge) { return !own_name(edge).empty(); });
  const bool confusable = std::ranges::any_of(
      graph.vertex_labels(),
      [](const std::string& label) { return absl::StrContains(label, ' '); });
  if (!named && !confusable && !HasParallelEdges(network, true)) return;
  const ElementLabels plain(set);
  std::vector<std::string> names;
  for (const Network::Edge& edge : network.edges) {
    const std::string ends = plain[static_cast<int>(names.size())];
    names.push_back(own_name(edge).empty()
                        ? ends
                        : absl::StrCat(own_name(edge), " (", ends, ")"));
  }
  if (MakeDistinct(names) || named)
    graph.mutable_edge_labels()->Add(names.begin(), names.end());
}

// As a set of spanning trees, whose elements are the edges.
v1::StrategySet ToTrees(const Network& network) {
  v1::StrategySet set;
  v1::Graph& graph = *set.mutable_spanning_tree()->mutable_graph();
  graph.set_num_vertices(static_cast<int>(network.vertices.size()));
  graph.set_directed(network.directed);
  for (const Network::Edge& edge : network.edges) {
    graph.add_tails(edge.tail);
    graph.add_heads(edge.head);
  }
  AddVertexLabels(network, graph);
  AddEdgeLabels(network, set);
  AddCoordinates(network, graph);
  return set;
}

// By the name that Saddle shows, then the file's name or id, then in any case.
absl::StatusOr<int> FindVertex(const Network& network, const v1::Graph& graph,
                               const char* option, const std::string& wanted) {
  if (wanted.empty())
    return Invalid("--as interdiction needs ", option,
                   ". Give a vertex's name or id.");
  for (int pass = 0; pass < 4; ++pass) {
    std::vector<int> found;
    for (int v = 0; v < graph.num_vertices(); ++v) {
      const Network::Vertex& vertex = network.vertices[v];
      if (pass == 0   ? graph.vertex_labels(v) == wanted
          : pass == 1 ? NameOf(network, vertex) == wanted
          : pass == 2 ? vertex.id == wanted
                      : absl::EqualsIgnoreCase(NameOf(network, vertex), wanted))
        found.push_back(v);
    }
    if (found.size() == 1) return found[0];
    if (!found.empty()) {
      return Invalid(option, " is ", Quoted(wanted), ", which names ",
                     found.size(), " vertices. Give one, such as ",
                     Quoted(graph.vertex_labels(found[0])), " or ",
                     Quoted(graph.vertex_labels(found[1])), ".");
    }
  }
  return Invalid(option, " is ", Quoted(wanted),
                 ", which is no vertex. Give a name or an id, such as ",
                 Quoted(graph.vertex_labels(0)), ".");
}

}  // namespace

absl::StatusOr<v1::Game> NetworkGame(Network network, const Source& source) {
  const ReadOptions& options = source.options;
  if (network.edges.empty())
    return Invalid("the graph has no edges. Check that it is the right file.");
  network.directed = options.directed.value_or(network.directed);
  std::vector<double> weights(network.edges.size(), 1);
  if (!options.weight.empty()) {
    ASSIGN_OR_RETURN(weights, Weights(network, options));
  }
  if (network.directed && options.as != "interdiction")
    MergeReverses(network, weights, source);
  v1::Game game;
  *game.mutable_row() = ToTrees(network);
  v1::Graph& graph =
      *game.mutable_row()->mutable_spanning_tree()->mutable_graph();
  if (options.weight.empty()) {
    game.mutable_loss()->mutable_identity();
  } else {
    game.mutable_loss()->mutable_diagonal()->mutable_values()->Add(
        weights.begin(), weights.end());
  }
  game.set_title(options.as);
  if (options.as == "interdiction") {
    ASSIGN_OR_RETURN(const int from,
                     FindVertex(network, graph, "--from", options.from));
    ASSIGN_OR_RETURN(const int to,
                     FindVertex(network, graph, "--to", options.to));
    if (from == to)
      return Invalid("--from and --to are the same vertex. Give two.");
    v1::Path path;
    path.set_source(from);
    path.set_target(to);
    *path.mutable_graph() = std::move(graph);
    *game.mutable_row()->mutable_path() = std::move(path);
  }
  if (options.as == "tree-duel") {
    *game.mutable_column() = game.row();
    return game;
  }
  const int edges = static_cast<int>(network.edges.size());
  network = {};
  ASSIGN_OR_RETURN(*game.mutable_column(),
                   Picks("--attacks", options.attacks.value_or(1), edges));
  const ElementLabels labels(game.row());
  game.mutable_column()->mutable_labels()->Reserve(edges);
  for (int e = 0; e < edges; ++e) game.mutable_column()->add_labels(labels[e]);
  game.set_title(
      absl::StrCat(options.as, ", attacks ", options.attacks.value_or(1)));
  return game;
}

}  // namespace saddle::formats
