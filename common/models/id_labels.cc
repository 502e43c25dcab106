#include "common/models/id_labels.h"

#include <set>
#include <string>
#include <utility>

#include "absl/container/flat_hash_map.h"
#include "absl/strings/match.h"
#include "absl/strings/str_cat.h"
#include "absl/strings/str_replace.h"
#include "common/formats/graphs/json_tree.h"
#include "common/views/network_view.h"
#include "core/base/abort.h"

namespace saddle::models {
namespace {

// Replaces the labels of one graph by those of its copy.
class Relabeller {
 public:
  Relabeller(const v1::Graph& from, const v1::Graph& to) {
    for (int v = 0; v < from.vertex_labels_size(); ++v)
      labels_[from.vertex_labels(v)] = to.vertex_labels(v);
    for (int e = 0; e < from.edge_labels_size(); ++e)
      labels_[from.edge_labels(e)] = to.edge_labels(e);
  }

  // A label is a place, "ends at" a place, or a place "from" a time.
  void Apply(google::protobuf::RepeatedPtrField<std::string>& labels) const {
    constexpr absl::string_view kEndsAt = "ends at ";
    for (std::string& label : labels) {
      const size_t first =
          absl::StartsWith(label, kEndsAt) ? kEndsAt.size() : 0;
      for (const size_t end : {label.size(), label.rfind(" from ")}) {
        const auto found = labels_.find(label.substr(first, end - first));
        if (found == labels_.end()) continue;
        label.replace(first, end - first, found->second);
        break;
      }
    }
  }

  void Apply(v1::StrategySet& set) const {
    Apply(*set.mutable_labels());
    if (set.has_path()) Apply(*set.mutable_path()->mutable_graph());
    if (set.has_walks()) Apply(*set.mutable_walks()->mutable_graph());
    if (set.has_spanning_tree())
      Apply(*set.mutable_spanning_tree()->mutable_graph());
  }

 private:
  void Apply(v1::Graph& graph) const {
    Apply(*graph.mutable_vertex_labels());
    Apply(*graph.mutable_edge_labels());
  }

  absl::flat_hash_map<std::string, std::string> labels_;
};

// Takes the arrow from the label of each of the column player's roads that
// stands for an arc and its reverse.
void MarkTwoWayRoads(v1::Game& game) {
  const v1::Graph& graph = game.layout().graph();
  const auto& roads = game.layout().column_edges();
  if (roads.size() != game.column().labels_size()) return;
  const std::set<int> listed(roads.begin(), roads.end());
  std::set<std::pair<int, int>> reverses;
  for (int e = 0; e < graph.tails_size(); ++e) {
    if (!listed.contains(e)) reverses.emplace(graph.heads(e), graph.tails(e));
  }
  for (int i = 0; i < roads.size(); ++i) {
    const int e = roads[i];
    if (e >= 0 && e < graph.tails_size() &&
        reverses.contains({graph.tails(e), graph.heads(e)}))
      absl::StrReplaceAll({{" -> ", " -- "}},
                          game.mutable_column()->mutable_labels(i));
  }
}

}  // namespace

void KeepOnlyIds(v1::Graph& graph) {
  // UseStreetNames() puts the three last, with this one first among them.
  const std::string start = absl::StrCat("\"", kRoadIdsKey, "\":");
  for (std::string& json : *graph.mutable_edge_properties()) {
    const size_t first = json.rfind(start);
    if (first == std::string::npos) {
      graph.clear_edge_properties();
      return;
    }
    json.replace(0, first, "{");
  }
}

std::optional<v1::Graph> LabelledByIds(const v1::Graph& graph) {
  const int edges = graph.tails_size();
  if (edges == 0 || graph.heads_size() != edges ||
      graph.edge_properties_size() != edges ||
      graph.edge_labels_size() != edges ||
      !absl::StrContains(graph.edge_properties(0), kRoadIdsKey))
    return std::nullopt;
  v1::Graph copy = graph;
  WorkMeter meter;
  for (int e = 0; e < edges; ++e) {
    const auto properties = formats::ParseJson(graph.edge_properties(e));
    if (!properties.ok()) return std::nullopt;
    const auto text = [&](const char* key) {
      return formats::TextOf(formats::Member(*properties, key));
    };
    copy.set_edge_labels(e, text(kRoadIdsKey));
    for (const auto& [v, key] : {std::pair{graph.tails(e), kTailIdKey},
                                 {graph.heads(e), kHeadIdKey}}) {
      if (v >= 0 && v < copy.vertex_labels_size())
        copy.set_vertex_labels(v, text(key));
    }
    meter.Add(50 * graph.edge_properties(e).size());
  }
  return copy;
}

std::optional<v1::Game> LabelledByIds(const v1::Game& game) {
  const v1::Graph* graph = NetworkView(game).graph();
  if (graph == nullptr) return std::nullopt;
  std::optional<v1::Graph> by_ids = LabelledByIds(*graph);
  if (!by_ids) return std::nullopt;
  const Relabeller relabeller(*graph, *by_ids);
  v1::Game copy = game;
  relabeller.Apply(*copy.mutable_row());
  relabeller.Apply(*copy.mutable_column());
  if (copy.has_layout()) {
    *copy.mutable_layout()->mutable_graph() = *std::move(by_ids);
    MarkTwoWayRoads(copy);
  }
  return copy;
}

}  // namespace saddle::models
