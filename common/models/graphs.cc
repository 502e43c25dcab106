#include "common/models/graphs.h"

#include <algorithm>
#include <cmath>

#include "absl/strings/ascii.h"
#include "absl/strings/match.h"
#include "absl/strings/strip.h"
#include "common/formats/games/sets.h"
#include "common/formats/graphs/road_locator.h"
#include "common/models/street_names.h"
#include "common/views/labels.h"
#include "core/base/json_quote.h"

namespace saddle::models {
namespace {

using formats::Find;
using formats::Network;
using formats::PlainNumber;

bool HasVertexAttributes(const Network& network) {
  return std::ranges::any_of(network.vertices,
                             [](const Network::Vertex& vertex) {
                               return vertex.attributes.count > 0;
                             });
}

// Adds the coordinates. A vertex that has none gets those of a neighbour.
void AddCoordinates(const Network& network, v1::Graph& graph) {
  if (!HasVertexAttributes(network) && network.points.empty()) return;
  formats::Coordinates coordinates = formats::CoordinatesOf(network);
  graph.set_crs(coordinates.crs);
  std::vector<std::optional<formats::Point>>& places = coordinates.points;
  if (places.empty()) return;
  for (int pass = 0;
       pass < 10 && std::count(places.begin(), places.end(), std::nullopt) > 0;
       ++pass) {
    for (const Network::Edge& edge : network.edges) {
      if (!places[edge.tail]) places[edge.tail] = places[edge.head];
      if (!places[edge.head]) places[edge.head] = places[edge.tail];
    }
  }
  const auto any = *std::ranges::find_if(
      places, [](const auto& place) { return place.has_value(); });
  for (const auto& place : places) {
    const auto [x, y] = place.value_or(any.value_or(formats::Point()));
    graph.add_x(x);
    graph.add_y(y);
  }
}

// Adds each edge's bends, in order from its tail to its head.
void AddShapes(const Network& network, v1::Graph& graph) {
  for (const Network::Edge& edge : network.edges) {
    v1::Shape& shape = *graph.add_shapes();
    const auto course =
        std::span(network.points).subspan(edge.course.first, edge.course.count);
    if (course.size() < 3) continue;
    const auto from_tail = [&](formats::Point point) {
      return std::hypot(point.first - graph.x(edge.tail),
                        point.second - graph.y(edge.tail));
    };
    const bool backward = from_tail(course.back()) < from_tail(course[0]);
    for (size_t k = 1; k + 1 < course.size(); ++k) {
      const auto [x, y] = course[backward ? course.size() - 1 - k : k];
      shape.add_x(x);
      shape.add_y(y);
    }
  }
}

// Returns `text` as a JSON value: bare if it is a number, true or false, and
// otherwise in quotes.
std::string JsonValue(absl::string_view text) {
  const bool is_number =
      text.size() < 16 &&
      text.find_first_not_of("-.0123456789") == absl::string_view::npos &&
      PlainNumber(text) && absl::ascii_isdigit(text.back());
  const absl::string_view digits = absl::StripPrefix(text, "-");
  const bool is_plain =
      is_number && digits[0] != '.' &&
      (digits[0] != '0' || digits.size() == 1 || digits[1] == '.');
  return is_plain || text == "true" || text == "false"
             ? std::string(text)
             : JsonQuote(std::string(text));
}

// Adds each road's attributes as JSON, so that an exported map can keep them.
void AddProperties(const Network& network, v1::Graph& graph) {
  WorkMeter meter;
  for (const Network::Edge& edge : network.edges) {
    std::string& json = *graph.add_edge_properties() = "{";
    for (const auto& [name, value] : network.AttributesOf(edge)) {
      if (value.empty() || absl::StartsWithIgnoreCase(value, "LINESTRING"))
        continue;
      absl::StrAppend(&json, json.size() > 1 ? "," : "",
                      JsonQuote(std::string(name)), ":",
                      edge.turned && absl::EqualsIgnoreCase(name, "oneway")
                          ? "true"
                          : JsonValue(value));
    }
    json += "}";
    meter.Add(10 * json.size());
  }
}

// Labels each vertex with its name, followed by its id if the name is shared.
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

// Returns a road's own name, or else its id, or else an empty text.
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
  if (graph.x().empty() || (network.points.empty() && network.crs.empty()))
    return graph;
  AddShapes(network, graph);
  AddProperties(network, graph);
  UseStreetNames(network, graph);
  return graph;
}

std::vector<int> VerticesCalled(const Network& network, const v1::Graph& graph,
                                const std::string& wanted) {
  std::vector<int> found;
  for (int pass = 0; pass < 4 && found.empty(); ++pass) {
    for (int v = 0; v < graph.num_vertices(); ++v) {
      const Network::Vertex& vertex = network.vertices[v];
      if (pass == 0   ? graph.vertex_labels(v) == wanted
          : pass == 1 ? NameOf(network, vertex) == wanted
          : pass == 2 ? vertex.id == wanted
                      : absl::EqualsIgnoreCase(NameOf(network, vertex), wanted))
        found.push_back(v);
    }
  }
  return found;
}

absl::StatusOr<v1::StrategySet> PicksOfEdges(const char* option, int count,
                                             const v1::Graph& graph) {
  ASSIGN_OR_RETURN(v1::StrategySet set,
                   formats::Picks(option, count, graph.tails_size()));
  set.mutable_labels()->Reserve(graph.tails_size());
  // In a large graph the ends' labels are scattered over memory, so they are
  // fetched this many edges before they are needed.
  constexpr int kAhead = 16;
  for (int e = 0; e < graph.tails_size(); ++e) {
    if (e + kAhead < graph.tails_size() && !graph.vertex_labels().empty()) {
      const std::string* const* labels = graph.vertex_labels().data();
      __builtin_prefetch(labels[graph.tails(e + kAhead)]);
      __builtin_prefetch(labels[graph.heads(e + kAhead)]);
    }
    set.add_labels(EdgeLabel(graph, e));
  }
  return set;
}

}  // namespace saddle::models
