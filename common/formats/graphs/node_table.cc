#include "common/formats/graphs/node_table.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "common/formats/graphs/placed_sites.h"
#include "common/formats/graphs/road_locator.h"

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

// Returns each row's point, or none at all if a row lacks one or if the network
// has no coordinates. Of several pairs of columns, it prefers one that lies on
// the network.
std::vector<Point> PointsOfRows(Rows rows,
                                const std::vector<absl::string_view>& names,
                                const RoadLocator& locator) {
  if (!locator.has_coordinates()) return {};
  std::vector<Point> points;
  std::vector<Network::Attribute> cells(names.size());
  for (const Table::Row& row : rows) {
    CheckInterrupt();
    for (size_t j = 0; j < names.size(); ++j)
      cells[j] = {names[j], row[j].text};
    std::optional<Point> point;
    for (const auto& pair : kCoordinateNames) {
      const std::optional<Point> other = PlaceOf(cells, pair);
      if (other && (!point || locator.IsFarOutside(*point))) point = other;
    }
    if (!point) return {};
    points.push_back(*point);
  }
  return points;
}

// Returns whether the numbers in `column` count sites, and match `vertices`
// only by chance. That is so if most of those rows lie on the network, but at
// another junction. A table of every vertex may move them, so it is exempt.
bool NumbersAreOfSites(Rows rows, size_t column,
                       const std::vector<int>& vertices,
                       const std::vector<Point>& points, RoadLocator& locator) {
  const auto& junctions = locator.coordinates().points;
  const auto matched = std::ssize(rows) - std::ranges::count(vertices, -1);
  if (points.empty() || matched == std::ssize(junctions)) return false;
  int elsewhere = 0;
  for (size_t i = 0; i < rows.size(); ++i) {
    if (!WholeNumber(rows[i][column].text)) return false;
    if (vertices[i] < 0) continue;
    const double to_own =
        locator.Distance(points[i], junctions[vertices[i]].value_or(points[i]));
    if (to_own == 0) continue;
    const auto found = locator.Locate(points[i]);
    if (found && !found->passed_over && found->moved < to_own) ++elsewhere;
  }
  return elsewhere > matched / 2;
}

// Adds the rows as sites, each at the junction for its point. Column `id` has
// their names.
absl::Status AddRowsAsSites(Rows rows,
                            const std::vector<absl::string_view>& names,
                            size_t id, std::vector<Point> points,
                            RoadLocator& locator, const Notes& note,
                            Network& network) {
  if (std::ranges::all_of(points, [&](Point point) {
        return locator.IsLatitudeFirst(point);
      })) {
    note(
        "the sites are on the map only if the columns of longitude and "
        "latitude are exchanged, so they are read that way.");
    for (Point& point : points) std::swap(point.first, point.second);
  }
  // A column of names is preferred to one of numbers.
  const size_t named =
      std::ranges::find(names, "name", Simplified) - names.begin();
  if (named < names.size() && LooksNumeric(rows[0][id].text)) id = named;
  std::vector<PlacedSite> sites;
  sites.reserve(rows.size());
  for (size_t i = 0; i < rows.size(); ++i) {
    const Table::Row& row = rows[i];
    const auto location = locator.Locate(points[i]);
    if (!location)
      return AtLine(row.line, Quote(row[id].text),
                    " is far outside the network. Give both in one coordinate "
                    "system, with the longitude as x and the latitude as y.");
    sites.push_back({std::string(row[id].text), *location, {}, row.line});
    for (size_t j = 0; j < row.cells.size(); ++j) {
      // A site names its junction, but does not move it.
      if (IsCoordinateName(names[j])) continue;
      sites.back().attributes.emplace_back(
          j == id && !LooksNumeric(row.cells[j]) ? "label" : names[j],
          network.store.Keep(std::string(row.cells[j])));
    }
  }
  AddSites(std::move(sites), locator, note, network);
  return absl::OkStatus();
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
  const std::vector<int> vertices = ByName(rows, id, network);
  const bool names_none = std::ranges::count(vertices, -1) == std::ssize(rows);
  RoadLocator locator(network);
  std::vector<Point> points = PointsOfRows(rows, names, locator);
  const std::string heading = Simplified(names[id]);
  const bool is_of_vertices =
      heading == "osmid" || heading == "node" || heading == "nodeid";
  if (!points.empty() &&
      (names_none || (!is_of_vertices &&
                      NumbersAreOfSites(rows, id, vertices, points, locator))))
    return AddRowsAsSites(rows, names, id, std::move(points), locator,
                          source.note, network);
  if (names_none)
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
    if (std::exchange(listed[vertices[i]], &row) != nullptr)
      return AtLine(row.line, Quote(row[id].text),
                    " is listed twice. Keep one row.");
    std::vector<Network::Attribute> added;
    for (size_t j = 0; j < row.cells.size(); ++j) {
      if (j != id)
        added.emplace_back(names[j],
                           network.store.Keep(std::string(row.cells[j])));
    }
    network.PrependAttributes(vertices[i], added);
    network.vertices[vertices[i]].line = row.line;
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
