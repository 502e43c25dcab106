#include "common/models/street_names.h"

#include <algorithm>
#include <string>
#include <utility>
#include <vector>

#include "absl/container/flat_hash_map.h"
#include "absl/strings/match.h"
#include "absl/strings/str_cat.h"
#include "absl/strings/str_replace.h"
#include "common/formats/games/sets.h"
#include "common/models/id_labels.h"
#include "common/views/labels.h"
#include "core/base/abort.h"
#include "core/base/json_quote.h"

namespace saddle::models {
namespace {

// A junction is named from at most this many of its streets.
constexpr size_t kMostStreetsAtJunction = 8;
// A longer name is cut where it is repeated in the labels of nearby places.
constexpr size_t kLongestStreetName = 120;

class StreetNamer {
 public:
  explicit StreetNamer(formats::Network& network)
      : network_(network),
        streets_(network.vertices.size()),
        neighbours_(network.vertices.size()),
        landmarks_(network.vertices.size(), -1) {
    for (const formats::Network::Edge& edge : network.edges) {
      AddEnd(edge.tail, edge.head, StreetOf(network, edge));
      AddEnd(edge.head, edge.tail, StreetOf(network, edge));
      meter_.Add(100);
    }
    for (auto& names : streets_) std::ranges::sort(names);
    SpreadLandmarks(2);
    SpreadLandmarks(1);
  }

  // Returns the road's name, or else its number, such as "A40", or else "".
  static absl::string_view StreetOf(const formats::Network& network,
                                    const formats::Network::Edge& edge) {
    for (const char* key : {"name", "ref"}) {
      const auto* name = formats::Find(network.AttributesOf(edge), key);
      if (name != nullptr && !name->empty()) return Shortened(*name);
    }
    return "";
  }

  void NameJunctions() {
    std::vector<std::string> names;
    names.reserve(streets_.size());
    // Each pair of streets is counted wherever it meets, so that the plain name
    // of a corner never stands for only one of its junctions.
    absl::flat_hash_map<std::string, int> uses;
    for (int v = 0; v < std::ssize(streets_); ++v) {
      names.push_back(JunctionName(v));
      const auto& met = streets_[v];
      if (met.size() < 2) ++uses[names.back()];
      for (size_t j = 1; j < met.size(); ++j) {
        for (size_t i = 0; i < j; ++i)
          ++uses[absl::StrCat(met[i], " & ", met[j])];
      }
      meter_.Add(500);
    }
    absl::flat_hash_map<std::string, int> numbers;
    for (std::string& name : names) {
      if (uses[name] > 1) absl::StrAppend(&name, " #", ++numbers[name]);
    }
    formats::MakeDistinct(names);
    for (size_t v = 0; v < names.size(); ++v)
      network_.vertices[v].label = network_.store.Keep(std::move(names[v]));
  }

  // The two arcs of a two-way road share a number, and differ in the order of
  // their ends.
  void NameRoads() {
    auto& edges = network_.edges;
    const auto is_second = [&](int e) {
      return edges[e].twin >= 0 && edges[e].twin < e;
    };
    std::vector<std::string> names;
    std::vector<std::string> keys;
    names.reserve(edges.size());
    keys.reserve(edges.size());
    absl::flat_hash_map<std::string, int> uses;
    for (int e = 0; e < std::ssize(edges); ++e) {
      const formats::Network::Edge& edge = edges[e];
      names.push_back(RoadName(edge, edge.tail, edge.head));
      keys.push_back(
          std::min(names.back(), RoadName(edge, edge.head, edge.tail)));
      if (!is_second(e)) ++uses[keys.back()];
      meter_.Add(500);
    }
    absl::flat_hash_map<std::string, int> counts;
    std::vector<int> numbers(edges.size());
    for (int e = 0; e < std::ssize(edges); ++e) {
      numbers[e] = is_second(e) ? numbers[edges[e].twin] : ++counts[keys[e]];
      if (uses[keys[e]] > 1) absl::StrAppend(&names[e], " #", numbers[e]);
      if (is_second(e) && names[e] == names[edges[e].twin])
        names[e] += ", the other way";
    }
    formats::MakeDistinct(names);
    for (size_t e = 0; e < names.size(); ++e)
      edges[e].label = network_.store.Keep(std::move(names[e]));
  }

 private:
  // Cuts a name to kLongestStreetName bytes, at the start of a UTF-8 character.
  static absl::string_view Shortened(absl::string_view name) {
    if (name.size() <= kLongestStreetName) return name;
    size_t end = kLongestStreetName;
    while (end > 0 && (static_cast<unsigned char>(name[end]) & 0xc0) == 0x80)
      --end;
    return name.substr(0, end);
  }

  void AddEnd(int v, int neighbour, absl::string_view street) {
    neighbours_[v].push_back(neighbour);
    if (!street.empty() && streets_[v].size() < kMostStreetsAtJunction &&
        std::ranges::count(streets_[v], street) == 0)
      streets_[v].push_back(street);
  }

  // Gives each junction that has no landmark the nearest junction, by the
  // number of roads, at which at least `least` named streets meet.
  void SpreadLandmarks(size_t least) {
    std::vector<int> queue;
    for (int v = 0; v < std::ssize(streets_); ++v) {
      if (landmarks_[v] >= 0 || streets_[v].size() < least) continue;
      landmarks_[v] = v;
      queue.push_back(v);
    }
    for (size_t i = 0; i < queue.size(); ++i) {
      for (const int next : neighbours_[queue[i]]) {
        if (landmarks_[next] >= 0) continue;
        landmarks_[next] = landmarks_[queue[i]];
        queue.push_back(next);
      }
    }
  }

  // Returns a street other than `own` at junction v, or else at its landmark,
  // or else "".
  absl::string_view CrossStreet(int v, absl::string_view own) const {
    for (const int junction : {v, landmarks_[v]}) {
      if (junction < 0) continue;
      for (const absl::string_view street : streets_[junction]) {
        if (street != own) return street;
      }
    }
    return "";
  }

  std::string JunctionName(int v) const {
    const auto& met = streets_[v];
    if (met.size() > 1) return absl::StrCat(met[0], " & ", met[1]);
    const absl::string_view own = met.empty() ? "" : met[0];
    const absl::string_view cross = CrossStreet(v, own);
    const bool is_end = std::ranges::all_of(
        neighbours_[v], [&](int next) { return next == neighbours_[v][0]; });
    const char* preposition = is_end ? " of " : " on ";
    return absl::StrCat(is_end ? "end" : "junction",
                        own.empty() ? "" : preposition, own,
                        cross.empty() ? "" : " near ", cross);
  }

  // Says what a road with no name is, as in "service road" or "footway".
  std::string KindOf(const formats::Network::Edge& edge) const {
    const auto* tag = formats::Find(network_.AttributesOf(edge), "highway");
    const absl::string_view kind = tag == nullptr ? "" : *tag;
    for (const char* noun : {"footway", "cycleway", "bridleway", "path",
                             "track", "steps", "motorway", "living_street"}) {
      if (kind == noun) return absl::StrReplaceAll(kind, {{"_", " "}});
    }
    if (kind == "service") return "service road";
    return absl::EndsWith(kind, "_link") ? "slip road" : "unnamed road";
  }

  std::string RoadName(const formats::Network::Edge& edge, int from,
                       int to) const {
    const absl::string_view own = StreetOf(network_, edge);
    const std::string name = own.empty() ? KindOf(edge) : std::string(own);
    const absl::string_view first = CrossStreet(from, own);
    const absl::string_view last = CrossStreet(to, own);
    // A street's plain name is kept for the whole street.
    if (first.empty() && last.empty()) return "part of " + name;
    if (first.empty() || last.empty() || first == last)
      return absl::StrCat(name, " near ", first.empty() ? last : first);
    return absl::StrCat(name, " between ", first, " and ", last);
  }

  formats::Network& network_;
  // The named streets that meet at each junction, in alphabetical order.
  std::vector<std::vector<absl::string_view>> streets_;
  std::vector<std::vector<int>> neighbours_;
  // For each junction, the one that it is said to be near, or -1.
  std::vector<int> landmarks_;
  WorkMeter meter_;
};

}  // namespace

void NameByStreets(formats::Network& network) {
  if (std::ranges::none_of(network.edges, [&](const auto& edge) {
        return formats::Find(network.AttributesOf(edge), "highway") !=
                   nullptr &&
               !StreetNamer::StreetOf(network, edge).empty();
      }))
    return;
  StreetNamer namer(network);
  namer.NameJunctions();
  namer.NameRoads();
}

void UseStreetNames(const formats::Network& network, v1::Graph& graph) {
  if (std::ranges::all_of(network.edges,
                          [](const auto& edge) { return edge.label.empty(); }))
    return;
  WorkMeter meter;
  std::vector<std::string> labels;
  labels.reserve(network.edges.size());
  for (int e = 0; e < graph.tails_size(); ++e) {
    const std::string by_ids = EdgeLabel(graph, e);
    std::string& json = *graph.mutable_edge_properties(e);
    json.pop_back();
    absl::StrAppend(&json, json.size() > 1 ? "," : "", "\"", kRoadIdsKey,
                    "\":", JsonQuote(by_ids), ",\"", kTailIdKey,
                    "\":", JsonQuote(VertexLabel(graph, graph.tails(e))), ",\"",
                    kHeadIdKey,
                    "\":", JsonQuote(VertexLabel(graph, graph.heads(e))), "}");
    const absl::string_view label = network.edges[e].label;
    labels.push_back(label.empty() ? by_ids : std::string(label));
    meter.Add(10 * json.size());
  }
  graph.mutable_edge_labels()->Assign(labels.begin(), labels.end());
  for (int v = 0; v < graph.num_vertices(); ++v) {
    const formats::Network::Vertex& vertex = network.vertices[v];
    // A junction that has a name of its own keeps it.
    if (!vertex.label.empty() && NameOf(network, vertex) == vertex.id)
      graph.set_vertex_labels(v, std::string(vertex.label));
  }
}

}  // namespace saddle::models
