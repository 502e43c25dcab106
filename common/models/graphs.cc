#include "common/models/graphs.h"

#include <algorithm>
#include <cmath>

#include "absl/strings/ascii.h"
#include "absl/strings/match.h"
#include "common/formats/sets.h"
#include "common/views/labels.h"

namespace saddle::models {
namespace {

using formats::Find;
using formats::Network;
using formats::PlainNumber;
using formats::Quoted;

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

// A road's own name, or else its id.
absl::string_view OwnName(const Network& network, const Network::Edge& edge) {
  for (const char* key : {"name", "id"}) {
    if (const auto* name = Find(network.AttributesOf(edge), key);
        name != nullptr && !name->empty())
      return *name;
  }
  return "";
}

// Edges need labels of their own if some have names, or if their ends do not
// tell them apart. Parallel edges get a number.
void AddEdgeLabels(const Network& network, v1::Graph& graph) {
  const bool named =
      std::ranges::any_of(network.edges, [&](const Network::Edge& edge) {
        return !OwnName(network, edge).empty();
      });
  const bool confusable = std::ranges::any_of(
      graph.vertex_labels(),
      [](const std::string& label) { return absl::StrContains(label, ' '); });
  if (!named && !confusable && !HasParallelEdges(network, true)) return;
  std::vector<std::string> names;
  for (const Network::Edge& edge : network.edges) {
    const std::string ends = EdgeLabel(graph, static_cast<int>(names.size()));
    const absl::string_view own = OwnName(network, edge);
    names.push_back(own.empty() ? ends : absl::StrCat(own, " (", ends, ")"));
  }
  if (formats::MakeDistinct(names) || named)
    graph.mutable_edge_labels()->Add(names.begin(), names.end());
}

// Absent if the point is far outside the graph.
std::optional<int> VertexNear(const v1::Graph& graph, const std::string& text) {
  const size_t comma = text.find(',');
  if (comma == std::string::npos || graph.x().empty()) return std::nullopt;
  const auto x = PlainNumber(text.substr(0, comma));
  const auto y = PlainNumber(
      absl::StripAsciiWhitespace(absl::string_view(text).substr(comma + 1)));
  if (!x || !y) return std::nullopt;
  const auto distance = [&](int v) {
    return std::hypot(graph.x(v) - *x, graph.y(v) - *y);
  };
  int nearest = 0;
  for (int v = 1; v < graph.num_vertices(); ++v)
    nearest = distance(v) < distance(nearest) ? v : nearest;
  const auto extent = [](const auto& values) {
    return std::ranges::max(values) - std::ranges::min(values);
  };
  if (distance(nearest) > std::max(extent(graph.x()), extent(graph.y())))
    return std::nullopt;
  return nearest;
}

}  // namespace

v1::Graph ToGraph(const Network& network) {
  v1::Graph graph;
  graph.set_num_vertices(static_cast<int>(network.vertices.size()));
  graph.set_directed(network.directed);
  for (const Network::Edge& edge : network.edges) {
    graph.add_tails(edge.tail);
    graph.add_heads(edge.head);
  }
  AddVertexLabels(network, graph);
  AddEdgeLabels(network, graph);
  AddCoordinates(network, graph);
  return graph;
}

absl::StatusOr<int> FindVertex(const Network& network, const v1::Graph& graph,
                               const char* option, const std::string& wanted) {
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
  return Invalid(option, " is ", Quoted(wanted), ", which is no vertex. ",
                 formats::Nearest(wanted, {graph.vertex_labels().begin(),
                                           graph.vertex_labels().end()}));
}

absl::StatusOr<int> FindPlace(Question& question, const Network& network,
                              const v1::Graph& graph, const char* option,
                              const std::string& wanted) {
  CheckInterrupt();
  absl::StatusOr<int> found = FindVertex(network, graph, option, wanted);
  const std::optional<int> near =
      found.ok() ? std::nullopt : VertexNear(graph, wanted);
  if (!near) return found;
  question.Note(absl::StrCat(option, " ", wanted,
                             " is taken for the nearest vertex, ",
                             Quoted(VertexLabel(graph, *near)), "."));
  return *near;
}

absl::StatusOr<v1::StrategySet> PicksOfEdges(const char* option, int count,
                                             const v1::Graph& graph) {
  ASSIGN_OR_RETURN(v1::StrategySet set,
                   formats::Picks(option, count, graph.tails_size()));
  set.mutable_labels()->Reserve(graph.tails_size());
  for (int e = 0; e < graph.tails_size(); ++e)
    set.add_labels(EdgeLabel(graph, e));
  return set;
}

}  // namespace saddle::models
