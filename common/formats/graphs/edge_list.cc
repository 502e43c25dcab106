// One edge in each row: SNAP, KONECT, CSV or TSV, with or without a header.
#include <algorithm>

#include "absl/strings/ascii.h"
#include "absl/strings/str_split.h"
#include "common/formats/graphs/adjacency.h"
#include "common/formats/graphs/direction.h"
#include "common/formats/graphs/edge_columns.h"
#include "common/formats/graphs/network.h"
#include "common/formats/graphs/readers.h"
#include "common/formats/text/shapes.h"

namespace saddle::formats {
namespace {

// KONECT's first line starts with sym, asym or bip.
std::string KonectKind(const Table& table) {
  const std::vector<std::string> words =
      absl::StrSplit(table.comments.substr(0, 20), absl::ByAnyChar(" \t\n"),
                     absl::SkipEmpty());
  return words.size() > 1 && words[0] == "%" ? words[1] : "";
}

// Names that a slip of the hand or a spreadsheet may have split in two.
void NoteSpellings(const Network& network, const Notes& note) {
  // Names that are their own keys differ from each other, and are not stored.
  absl::flat_hash_map<std::string, absl::string_view> seen;
  for (const Network::Vertex& vertex : network.vertices) {
    const bool digits = std::ranges::all_of(vertex.id, absl::ascii_isdigit);
    if (digits && vertex.id[0] != '0') continue;
    std::string key = Normalized(std::string(vertex.id), true);
    if (digits)
      key.erase(0, std::min(key.find_first_not_of('0'), key.size() - 1));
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

// As when a list of pairs, printed by a program, is cut at its commas.
absl::Status CheckBrackets(const Network& network) {
  if (network.edges.empty()) return absl::OkStatus();
  const Network::Edge& first = network.edges[0];
  const absl::string_view name = network.vertices[first.tail].id;
  if (name.find_first_of("([{") != 0 ||
      name.find_first_of(")]}") != absl::string_view::npos)
    return absl::OkStatus();
  return AtLine(first.line, Quoted(name),
                " opens a bracket, and is cut off before it closes. Write one "
                "edge on each line, without brackets.");
}

// Without a header, columns are known by their numbers.
absl::StatusOr<std::vector<std::string>> ColumnNames(const Table& table,
                                                     EdgeColumns columns) {
  const std::vector<Table::Row>& rows = table.rows;
  if (columns.header)
    return std::vector<std::string>(rows[0].cells.begin(), rows[0].cells.end());
  const auto [narrowest, widest] = std::ranges::minmax(
      rows, {}, [](const Table::Row& row) { return row.cells.size(); });
  if (table.delimiter == ' ' && narrowest.cells.size() < widest.cells.size() &&
      !LooksNumeric(widest.cells.back()))
    return AtLine(widest.line, "there are ", widest.cells.size(),
                  " cells, but line ", narrowest.line, " has ",
                  narrowest.cells.size(),
                  ". Put quotes around a name that holds a space.");
  std::vector<std::string> names(
      std::max(rows[0].cells.size(), std::min<size_t>(widest.cells.size(), 3)));
  for (size_t i = 0; i < names.size(); ++i) names[i] = absl::StrCat(i + 1);
  return names;
}

}  // namespace

absl::StatusOr<Network> ReadEdgeList(const Source& source) {
  ASSIGN_OR_RETURN(Table table, ReadTable(source, Use::kEdges));
  if (source.options.ends.empty() && LooksLikeAdjacency(table, source))
    return AdjacencyNetwork(table, source);
  ASSIGN_OR_RETURN(const EdgeColumns layout, FindEdgeColumns(table, source));
  ASSIGN_OR_RETURN(const std::vector<std::string> names,
                   ColumnNames(table, layout));
  RETURN_IF_ERROR(table.CheckRows(names.size()));
  const std::vector<Table::Row>& rows = table.rows;
  const auto [tail, head] = layout.ends;
  // Text among ends that are numbers is doubted with the vertices.
  if (!LooksNumeric(rows.back()[tail].text))
    table.DoubtRows(layout.header ? 1 : 0, source.account);
  Network network;
  network.convention = table.convention;
  network.store = std::move(table.store);
  std::vector<absl::string_view> columns;
  columns.reserve(names.size());
  for (const std::string& name : names)
    columns.push_back(network.store.Keep(name));
  // The column after the ends is the weight, if none has a name of its own.
  const bool unnamed =
      !layout.header || CountsUp(names.size() - std::min(tail, names.size()),
                                 [&](size_t j) { return columns[tail + j]; });
  const size_t weight = unnamed ? std::max(tail, head) + 1 : names.size();
  if (weight + 1 == names.size() && !layout.header) columns[weight] = "weight";
  network.edges.reserve(rows.size());
  network.attributes.reserve(table.cells.size() -
                             std::min(table.cells.size(), 2 * rows.size()));
  // Each side of KONECT's bipartite graphs is numbered from 1.
  const bool two_sides = KonectKind(table) == "bip";
  const auto vertex = [&](absl::string_view id, const char* side) {
    return network.Intern(two_sides ? network.store.Keep(absl::StrCat(side, id))
                                    : id);
  };

  std::vector<int> first_lines;  // Where each vertex is first named.
  for (const Table::Row& row : std::span(rows).subspan(layout.header ? 1 : 0)) {
    if (row[tail].text.empty() || row[head].text.empty())
      return AtLine(row.line,
                    "an edge needs two ends. Complete the row, or remove it.");
    if (layout.header && !unnamed && std::ranges::equal(row.cells, columns))
      return AtLine(row.line, "the header is repeated. Remove it.");
    const int from = vertex(row[tail].text, "left ");
    network.AddEdge(from, vertex(row[head].text, "right "), row.line);
    first_lines.resize(network.vertices.size(), row.line);
    for (size_t k = 0; k < row.cells.size(); ++k) {
      if (k != tail && k != head)
        network.AddAttribute(columns[k], row.cells[k]);
      if (k == weight && columns[k] != "weight")
        network.AddAttribute("weight", row.cells[k]);
    }
  }
  std::vector<bool> recurs(network.vertices.size());
  for (const Network::Edge& edge : network.edges) {
    for (const int v : {edge.tail, edge.head})
      recurs[v] = edge.line != first_lines[v];
  }
  RETURN_IF_ERROR(CheckBrackets(network));
  NoteSpellings(network, source.note);
  RETURN_IF_ERROR(CheckNames(
      network.vertices.size(),
      [&](size_t v) {
        return Cell{network.vertices[v].id, first_lines[v]};
      },
      "a vertex", source.account, recurs));
  network.origin = layout.header
                       ? absl::StrCat("`", rows[0][tail].text, "` and `",
                                      rows[0][head].text, "`")
                       : absl::StrCat("columns ", tail + 1, " and ", head + 1);
  if (source.options.directed) return network;
  network.directed = IsDirected(
      network, KonectKind(table) == "asym" ? "directed graph" : table.comments,
      source);
  return network;
}

}  // namespace saddle::formats
