#include "common/formats/graphs/node_table.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "absl/strings/str_format.h"

namespace saddle::formats {
namespace {

// Returns the vertex that each row has in `column`, or -1. The column holds ids
// or names, whichever matches more rows.
std::vector<int> ByName(Rows rows, size_t column, const Network& network) {
  absl::flat_hash_map<absl::string_view, int> named;
  for (int v = 0; v < std::ssize(network.vertices); ++v) {
    const absl::string_view name = NameOf(network, network.vertices[v]);
    if (name != network.vertices[v].id && !named.try_emplace(name, v).second)
      named[name] = -1;
  }
  std::vector<int> by_id;
  std::vector<int> by_name;
  for (const Table::Row& row : rows) {
    by_id.push_back(network.NumberOf(row[column].text));
    const auto found = named.find(row[column].text);
    by_name.push_back(found == named.end() ? -1 : found->second);
  }
  const auto lead =
      std::ranges::count(by_id, -1) - std::ranges::count(by_name, -1);
  return lead > 0 || (lead == 0 && network.has_numbered_ids) ? by_name : by_id;
}

std::optional<Point> AnyCoordinates(
    std::span<const Network::Attribute> attributes) {
  for (const auto& names : kCoordinateNames) {
    if (const auto place = PlaceOf(attributes, names)) return place;
  }
  return std::nullopt;
}

// Returns the vertex nearest to each row, or nothing if the rows or the
// vertices lack coordinates.
absl::StatusOr<std::vector<int>> ByCoordinates(
    Rows rows, const std::vector<absl::string_view>& names,
    const Network& network, const Notes& note) {
  std::vector<std::pair<int, Point>> places;
  for (int v = 0; v < std::ssize(network.vertices); ++v) {
    if (const auto place =
            AnyCoordinates(network.AttributesOf(network.vertices[v])))
      places.emplace_back(v, *place);
  }
  std::vector<int> nearest;
  double farthest = 0;
  double extent = 0;
  for (const auto& [v, place] : places)
    extent =
        std::max(extent, DistanceBetween(place, places[0].second, network.crs));
  WorkMeter meter;
  for (const Table::Row& row : rows) {
    std::vector<Network::Attribute> attributes;
    attributes.reserve(names.size());
    for (size_t j = 0; j < names.size(); ++j)
      attributes.emplace_back(names[j], row[j].text);
    const std::optional<Point> own = AnyCoordinates(attributes);
    if (!own || places.empty()) return std::vector<int>();
    meter.Add(50 * places.size());
    const auto away = [&](const auto& entry) {
      return DistanceBetween(entry.second, *own, network.crs);
    };
    const auto found = std::ranges::min_element(places, {}, away);
    if (away(*found) > extent)
      return AtLine(row.line, Quote(row.cells[0]),
                    " is far outside the network. Give both in one coordinate "
                    "system, with x as the longitude.");
    nearest.push_back(found->first);
    farthest = std::max(farthest, away(*found));
  }
  note(
      absl::StrFormat("no row names a vertex, so each goes to the nearest. The "
                      "farthest moves by %.3g%s.",
                      farthest, network.crs == kDegrees ? " m" : ""));
  return nearest;
}

}  // namespace

absl::Status AddNodeTable(const Table& table, const Source& source,
                          Network& network) {
  const Table::Row& first = table.rows[0];
  const bool header =
      table.has_header || (network.NumberOf(first.cells[0]) < 0 &&
                           !LooksNumeric(first.cells.back()));
  std::vector<absl::string_view> names{"", "x", "y"};
  if (header) {
    names.clear();
    for (const absl::string_view name : first.cells)
      names.push_back(network.store.Keep(std::string(name)));
  }
  RETURN_IF_ERROR(table.CheckRows(names.size()));
  const Rows rows = Rows(table.rows).subspan(header ? 1 : 0);
  // The ids are in a column that is named for them, or else in the first.
  size_t id = 0;
  for (const char* usual : {"osmid", "id", "node", "nodeid"}) {
    const size_t named =
        std::ranges::find(names, usual, Simplified) - names.begin();
    if (named < names.size() &&
        std::ranges::count(ByName(rows, named, network), -1) <=
            std::ranges::count(ByName(rows, id, network), -1))
      id = named;
  }
  std::vector<int> vertices = ByName(rows, id, network);
  const bool by_coordinates =
      std::ranges::count(vertices, -1) == std::ssize(rows);
  if (by_coordinates) {
    ASSIGN_OR_RETURN(vertices,
                     ByCoordinates(rows, names, network, source.note));
  }
  if (vertices.empty())
    return Invalid(
        "no row starts with the id of a vertex, such as ",
        Quote(network.vertices[0].id),
        ". Put the ids in the first column, or call their column node_id.");
  std::vector<const Table::Row*> listed(network.vertices.size());
  for (size_t i = 0; i < rows.size(); ++i) {
    const Table::Row& row = rows[i];
    if (vertices[i] < 0)
      source.account.Skip("a vertex that the network lacks", row.line,
                          row[id].text);
    if (vertices[i] < 0) continue;
    if (const Table::Row* other = std::exchange(listed[vertices[i]], &row))
      return by_coordinates
                 ? AtLine(row.line, Quote(row[id].text), " and ",
                          Quote((*other)[id].text),
                          " are nearest to the same vertex. Make them one row.")
                 : AtLine(row.line, Quote(row[id].text),
                          " is listed twice. Keep one row.");
    Network::Vertex& vertex = network.vertices[vertices[i]];
    const Network::Run own = std::exchange(
        vertex.attributes, {static_cast<int>(network.attributes.size())});
    for (size_t j = 0; j < row.cells.size(); ++j) {
      // A row that was matched by its coordinates names its vertex, but does
      // not move it.
      if (by_coordinates ? IsCoordinateName(names[j]) : j == id) continue;
      network.attributes.emplace_back(
          by_coordinates && j == id && !LooksNumeric(row.cells[j]) ? "label"
                                                                   : names[j],
          network.store.Keep(std::string(row.cells[j])));
    }
    for (int k = 0; k < own.count; ++k)
      network.attributes.push_back(
          Network::Attribute(network.attributes[own.first + k]));
    vertex.attributes.count =
        static_cast<int>(network.attributes.size()) - vertex.attributes.first;
    vertex.line = row.line;
  }
  if (const auto others = std::ranges::count(vertices, -1); others > 0)
    source.note(
        others, " rows are of vertices that the network lacks, such as ",
        Quote(
            rows[std::ranges::find(vertices, -1) - vertices.begin()][id].text),
        ".");
  return absl::OkStatus();
}

}  // namespace saddle::formats
