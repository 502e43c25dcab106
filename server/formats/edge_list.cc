// One edge in each row: SNAP, CSV or TSV, with or without a header.
#include <algorithm>
#include <array>

#include "absl/container/flat_hash_set.h"
#include "absl/strings/ascii.h"
#include "absl/strings/match.h"
#include "server/formats/network.h"
#include "server/formats/table.h"

namespace saddle::formats {
namespace {

using Ends = std::array<size_t, 2>;

// The columns of the two ends, if the row names them in a usual way.
std::optional<Ends> NamedEnds(const Table::Row& row) {
  std::vector<std::string> names;
  names.reserve(row.cells.size());
  for (const absl::string_view cell : row.cells)
    names.push_back(Simplified(cell));
  for (const auto& [tail, head] : {std::pair{"source", "target"},
                                   {"from", "to"},
                                   {"origin", "destination"},
                                   {"source", "destination"},
                                   {"origin", "dest"},
                                   {"src", "dst"},
                                   {"src", "dest"},
                                   {"tail", "head"},
                                   {"start", "end"},
                                   {"node1", "node2"},
                                   {"nodea", "nodeb"},
                                   {"init", "term"}}) {
    for (const std::string suffix : {"", "id", "node", "nodeid", "name"}) {
      const auto first = std::ranges::find(names, tail + suffix);
      const auto second = std::ranges::find(names, head + suffix);
      if (first != names.end() && second != names.end())
        return Ends{static_cast<size_t>(first - names.begin()),
                    static_cast<size_t>(second - names.begin())};
    }
  }
  return std::nullopt;
}

// The columns that --ends names, by the first row's text or by number from 1.
absl::StatusOr<Ends> ChosenEnds(const Table::Row& first,
                                const std::vector<std::string>& wanted,
                                bool& by_name) {
  Ends ends{};
  for (const int side : {0, 1}) {
    const auto named =
        std::ranges::find_if(first.cells, [&](absl::string_view cell) {
          return absl::EqualsIgnoreCase(cell, wanted[side]);
        });
    const size_t number = WholeNumber(wanted[side]).value_or(0);
    if (number >= 1 && number <= first.cells.size()) {
      ends[side] = number - 1;
    } else if (named != first.cells.end()) {
      ends[side] = named - first.cells.begin();
      by_name = true;
    } else {
      return Invalid(
          "--ends has ", Quoted(wanted[side]), ", which is no column. ",
          Nearest(wanted[side], {first.cells.begin(), first.cells.end()}));
    }
  }
  if (ends[0] == ends[1])
    return Invalid("--ends names one column twice. Give two.");
  return ends;
}

// For a first row that has no usual names.
absl::StatusOr<bool> HasHeader(const Table& table) {
  const Table::Row& first = table.rows[0];
  const auto recurs = [&](const Table::Row& row) {
    return std::ranges::any_of(Ends{0, 1}, [&](size_t i) {
      return row[i].text == first[0].text || row[i].text == first[1].text;
    });
  };
  if (std::any_of(table.rows.begin() + 1, table.rows.end(), recurs))
    return false;
  if (table.HasTextOverNumbers()) return true;
  if (std::ranges::any_of(first.cells, LooksNumeric) || table.rows.size() == 1)
    return false;
  return AtLine(first.line, Quoted(first[0].text), " and ",
                Quoted(first[1].text),
                " could be the names of columns or of vertices. Give --header "
                "or --no-header.");
}

bool IsDirected(const Table& table, const Network& network, const Notes& note) {
  const std::string comments = absl::AsciiStrToLower(table.comments);
  if (const size_t at = comments.find("directed");
      at != std::string::npos && (at == 0 || comments[at - 1] != 'n'))
    return true;
  if (!HasParallelEdges(network, false)) return false;
  absl::flat_hash_set<std::pair<int, int>> seen;
  for (const Network::Edge& edge : network.edges) {
    if (edge.tail != edge.head &&
        seen.contains(std::pair{edge.head, edge.tail})) {
      note(absl::StrCat(
          "line ", edge.line,
          " reverses an earlier edge, so the list is read as directed. "
          "Give --two-way if the two are one street to inspect, or "
          "--undirected if they are parallel edges."));
      return true;
    }
    seen.emplace(edge.tail, edge.head);
  }
  return false;
}

// Names that a slip of the hand or a spreadsheet may have split in two.
void NoteSpellings(const Network& network, const Notes& note) {
  // Names that are their own keys differ from each other, and are not stored.
  absl::flat_hash_map<std::string, absl::string_view> seen;
  for (const Network::Vertex& vertex : network.vertices) {
    if (std::ranges::all_of(vertex.id, absl::ascii_isdigit)) continue;
    std::string key = Normalized(std::string(vertex.id), true);
    if (key.ends_with(".0")) key.resize(key.size() - 2);
    key.erase(key.find_last_not_of(".,;:") + 1);
    if (key == vertex.id) continue;
    const absl::string_view other =
        network.NumberOf(key) >= 0 ? key
                                   : seen.emplace(key, vertex.id).first->second;
    if (other == vertex.id) continue;
    note(Quoted(vertex.id) + " and " + Quoted(other) +
         " are taken for different vertices.");
    return;
  }
}

}  // namespace

absl::StatusOr<Network> ReadEdgeList(const Source& source) {
  ASSIGN_OR_RETURN(Table table, ReadTable(source));
  std::vector<Table::Row>& rows = table.rows;
  std::optional<Ends> ends;
  for (size_t i = 0; source.options.header != false && !ends &&
                     i < std::min<size_t>(rows.size(), 4);
       ++i) {
    ends = NamedEnds(rows[i]);
    if (!ends || i == 0) continue;
    source.note(absl::StrCat("the header is on line ", rows[i].line,
                             "; what is above it is taken for a title."));
    rows.erase(rows.begin(), rows.begin() + static_cast<ptrdiff_t>(i));
  }
  bool named = ends.has_value();
  if (!source.options.ends.empty()) {
    ASSIGN_OR_RETURN(ends, ChosenEnds(rows[0], source.options.ends, named));
  }
  bool header = source.options.header.value_or(named);
  if (!source.options.header && !named) {
    ASSIGN_OR_RETURN(header, HasHeader(table));
  }
  std::vector<std::string> names(rows[0].cells.begin(), rows[0].cells.end());
  if (!header) {
    for (const Table::Row& row : rows)
      names.resize(
          std::max(names.size(), std::min<size_t>(row.cells.size(), 3)));
    for (size_t i = 0; i < names.size(); ++i) names[i] = absl::StrCat(i + 1);
    if (names.size() == 3) names[2] = "weight";
  } else if (!ends && names.size() > 2) {
    source.note("the edges' ends are taken from the columns " +
                Quoted(names[0]) + " and " + Quoted(names[1]) + ".");
  }
  RETURN_IF_ERROR(table.CheckRows(names.size()));
  const auto [tail, head] = ends.value_or(Ends{0, 1});
  Network network;
  network.convention = table.convention;
  network.store = std::move(table.store);
  std::vector<absl::string_view> columns;
  columns.reserve(names.size());
  for (const std::string& name : names)
    columns.push_back(network.store.Keep(name));
  network.edges.reserve(rows.size());
  network.attributes.reserve(table.cells.size() -
                             std::min(table.cells.size(), 2 * rows.size()));

  for (size_t i = header ? 1 : 0; i < rows.size(); ++i) {
    const Table::Row& row = rows[i];
    if (row[tail].text.empty() || row[head].text.empty())
      return AtLine(row.line,
                    "an edge needs two ends. Complete the row, or remove it.");
    if (header && std::ranges::equal(row.cells, columns))
      return AtLine(row.line, "the header is repeated. Remove it.");
    const int from = network.Intern(row[tail].text);
    network.AddEdge(from, network.Intern(row[head].text), row.line);
    for (size_t k = 0; k < row.cells.size(); ++k) {
      if (k != tail && k != head)
        network.AddAttribute(columns[k], row.cells[k]);
    }
  }
  NoteSpellings(network, source.note);
  network.directed =
      !source.options.directed &&
      IsDirected(table, network,
                 source.options.two_way ? Notes([](const std::string&) {})
                                        : source.note);
  return network;
}

}  // namespace saddle::formats
