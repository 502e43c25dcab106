#include "common/models/closures.h"

#include "absl/strings/str_split.h"
#include "common/models/graphs.h"
#include "common/models/id_labels.h"
#include "common/models/place_finder.h"
#include "common/views/labels.h"

namespace saddle::models {
namespace {

// Returns the edges that have `name` for their label. Failing that it tries
// their own names, their ids, and `name` as two vertices with a dash, arrow or
// comma between.
std::vector<int> RoadsCalled(const formats::Network& network,
                             const v1::Graph& graph, const std::string& name) {
  std::vector<int> roads;
  const auto find = [&](const auto& matches) {
    const bool wanted = roads.empty();
    for (int e = 0; wanted && e < graph.tails_size(); ++e) {
      if (matches(e)) roads.push_back(e);
    }
  };
  find([&](int e) { return EdgeLabel(graph, e) == name; });
  // One direction of a two-way street stands for the street.
  if (roads.size() == 1 && network.edges[roads[0]].twin >= 0)
    roads.push_back(network.edges[roads[0]].twin);
  for (const char* key : {"name", "id"}) {
    find([&](int e) {
      const auto* own =
          formats::Find(network.AttributesOf(network.edges[e]), key);
      return own != nullptr && absl::EqualsIgnoreCase(*own, name);
    });
  }
  for (const char* joint : {" -> ", " -- ", " - ", "--", ",", "-"}) {
    const std::vector<std::string> names = absl::StrSplit(name, joint);
    if (names.size() != 2 || !roads.empty()) continue;
    const std::vector<int> from = VerticesCalled(network, graph, names[0]);
    const std::vector<int> to = VerticesCalled(network, graph, names[1]);
    if (from.size() != 1 || to.size() != 1) continue;
    const bool either_way =
        !graph.directed() || joint != std::string_view(" -> ");
    find([&](int e) {
      return (graph.tails(e) == from[0] && graph.heads(e) == to[0]) ||
             (either_way && graph.tails(e) == to[0] &&
              graph.heads(e) == from[0]);
    });
  }
  return roads;
}

}  // namespace

Option WithoutOption() {
  return {.name = "without",
          .kind = v1::OPTION_KIND_TEXT,
          .help = "a road to close or a site to drop, to see what that changes",
          .repeats = true};
}

absl::StatusOr<std::vector<int>> CloseRoads(Question& question,
                                            formats::Network& network,
                                            Junctions junctions) {
  std::vector<int> named;
  if (!question.options.Has("without")) return named;
  const v1::Graph graph = ToGraph(network);
  // Places are found while every road is open, so that no closure moves one.
  for (const char* option : {"from", "to", "base"})
    RETURN_IF_ERROR(JunctionsOf(question, network, graph, option).status());
  PlaceFinder finder(question, network, graph, "without");
  std::vector<bool> closed(network.edges.size());
  for (const std::string& name : question.options.Texts("without")) {
    CheckInterrupt();
    if (const std::vector<int> vertices = VerticesCalled(network, graph, name);
        vertices.size() == 1) {
      named.push_back(vertices[0]);
      continue;
    }
    std::vector<int> roads = RoadsCalled(network, graph, name);
    if (roads.empty()) roads = finder.RoadsOfStreet(name);
    if (const auto by_ids = roads.empty() ? LabelledByIds(graph) : std::nullopt)
      roads = RoadsCalled(network, *by_ids, name);
    for (const int e : roads) closed[e] = true;
    if (!roads.empty()) continue;
    if (finder.HasFormOfPlace(name)) {
      ASSIGN_OR_RETURN(const std::vector<int> found, finder.Junctions(name));
      named.insert(named.end(), found.begin(), found.end());
      continue;
    }
    std::vector<std::string> known(graph.vertex_labels().begin(),
                                   graph.vertex_labels().end());
    for (int e = 0; e < graph.tails_size(); ++e)
      known.push_back(EdgeLabel(graph, e));
    return Invalid(Flag("without"), " is ", Quote(name),
                   ", which is no road and no junction. ",
                   formats::Nearest(name, {known.begin(), known.end()}));
  }
  std::vector<bool> shut(graph.num_vertices());
  for (const int v : named) shut[v] = junctions == Junctions::kClose;
  for (int e = 0; e < graph.tails_size(); ++e)
    closed[e] = closed[e] || shut[graph.tails(e)] || shut[graph.heads(e)];
  network.RemoveEdges(closed);
  if (network.edges.empty())
    return Invalid(Flag("without"), " closes every road. Close fewer.");
  return named;
}

absl::Status DropRows(const Options& options, formats::Table& table,
                      size_t first, size_t column) {
  for (const std::string& name : options.Texts("without")) {
    std::vector<absl::string_view> known;
    for (const formats::Table::Row& row : std::span(table.rows).subspan(first))
      known.push_back(row[column].text);
    auto found = std::ranges::find(known, name);
    if (found == known.end())
      found = std::ranges::find_if(known, [&](absl::string_view other) {
        return absl::EqualsIgnoreCase(other, name);
      });
    if (found == known.end())
      return Invalid(Flag("without"), " is ", Quote(name),
                     ", which is no target. ", formats::Nearest(name, known));
    table.rows.erase(table.rows.begin() + static_cast<ptrdiff_t>(first) +
                     (found - known.begin()));
  }
  return absl::OkStatus();
}

}  // namespace saddle::models
