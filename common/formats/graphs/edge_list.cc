// A network from a table: one edge in each row, as in SNAP's and KONECT's files
// and in CSV, or an adjacency matrix.
#include <algorithm>
#include <string>
#include <utility>
#include <vector>

#include "absl/strings/ascii.h"
#include "absl/strings/str_split.h"
#include "common/formats/graphs/direction.h"
#include "common/formats/graphs/network.h"
#include "common/formats/graphs/readers.h"
#include "common/formats/text/shapes.h"

namespace saddle::formats {
namespace {

// Returns the word after a leading "%", which in KONECT is sym, asym or bip.
std::string KonectKind(const std::string& comments) {
  const std::vector<std::string> words = absl::StrSplit(
      comments.substr(0, 20), absl::ByAnyChar(" \t\n"), absl::SkipEmpty());
  return words.size() > 1 && words[0] == "%" ? words[1] : "";
}

// Notes two names that may be one vertex, such as "Mill" and "mill", or "7" and
// "07". Each name is reduced to a key, and names with the same key are alike.
void NoteSpellings(const Network& network, const Notes& note) {
  // This holds only the names that differ from their keys.
  absl::flat_hash_map<std::string, absl::string_view> seen;
  for (const Network::Vertex& vertex : network.vertices) {
    const bool digits = AreDigits(vertex.id);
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
    note(Quote(vertex.id), " and ", Quote(other),
         " are taken for different vertices.");
    return;
  }
}

// Refuses a first vertex such as "[(1", which is what remains when a list of
// pairs that a program printed is cut at its commas.
absl::Status CheckBrackets(const Network& network) {
  if (network.edges.empty()) return absl::OkStatus();
  const Network::Edge& first = network.edges[0];
  const absl::string_view name = network.vertices[first.tail].id;
  if (name.find_first_of("([{") != 0 ||
      name.find_first_of(")]}") != absl::string_view::npos)
    return absl::OkStatus();
  return AtLine(first.line, Quote(name),
                " opens a bracket, and is cut off before it closes. Write one "
                "edge on each line, without brackets.");
}

absl::Status CheckVertexNames(const Network& network, const Source& source) {
  RETURN_IF_ERROR(CheckBrackets(network));
  NoteSpellings(network, source.note);
  // Vertices are numbered in the order in which the edges first name them.
  std::vector<int> first_lines;
  first_lines.reserve(network.vertices.size());
  std::vector<bool> recurs(network.vertices.size());
  for (const Network::Edge& edge : network.edges) {
    const int known = static_cast<int>(first_lines.size());
    for (const int v : {edge.tail, edge.head}) {
      if (v < known) recurs[v] = true;
      if (v == std::ssize(first_lines)) first_lines.push_back(edge.line);
    }
  }
  return CheckNames(
      network.vertices.size(),
      [&](size_t v) {
        return Cell{network.vertices[v].id, first_lines[v]};
      },
      "a vertex", source.account, recurs);
}

// Returns the names of the edges' attributes, by column. Without a header a
// column is known by its number, and a last one after the ends as "weight".
std::vector<absl::string_view> AttributeNames(const Table& table,
                                              TextStore& store) {
  const Layout& layout = table.layout;
  const Texts top = table.rows[0].cells;
  if (layout.header.value) return {top.begin(), top.end()};
  std::vector<absl::string_view> names(layout.width);
  for (size_t j = 0; j < names.size(); ++j)
    names[j] = store.Keep(absl::StrCat(j + 1));
  if (layout.values == names.size() - 1) names.back() = "weight";
  return names;
}

absl::StatusOr<Network> CutEdges(Table table, const Source& source) {
  const Layout& layout = table.layout;
  const auto [tail, head] = layout.ends.value;
  Network network;
  network.convention = table.convention;
  network.store = std::move(table.store);
  network.origin = layout.header.value
                       ? absl::StrCat("`", table.rows[0][tail].text, "` and `",
                                      table.rows[0][head].text, "`")
                       : absl::StrCat("columns ", tail + 1, " and ", head + 1);
  const std::vector<absl::string_view> names =
      AttributeNames(table, network.store);
  std::string comments;
  for (const Cell& comment : table.comments)
    absl::StrAppend(&comments, comment.text, "\n");
  // Each side of KONECT's bipartite graphs is numbered from 1.
  const bool two_sides = KonectKind(comments) == "bip";
  const auto vertex = [&](absl::string_view id, const char* side) {
    return network.Intern(two_sides ? network.store.Keep(absl::StrCat(side, id))
                                    : id);
  };

  const Rows body = table.body();
  network.vertices.reserve(body.size());
  network.edges.reserve(body.size());
  network.attributes.reserve(table.cells.size() -
                             std::min(table.cells.size(), 2 * body.size()));
  for (const Table::Row& row : body) {
    if (row[tail].text.empty() || row[head].text.empty())
      return AtLine(row.line,
                    "an edge needs two ends. Complete the row, or remove it.");
    // A header that only numbers the columns could equal an edge.
    if (!layout.values && std::ranges::equal(row.cells, names))
      return AtLine(row.line, "the header is repeated. Remove it.");
    const int from = vertex(row[tail].text, "left ");
    network.AddEdge(from, vertex(row[head].text, "right "), row.line);
    for (size_t j = 0; j < row.cells.size(); ++j) {
      if (j != tail && j != head) network.AddAttribute(names[j], row.cells[j]);
      if (j == layout.values && names[j] != "weight")
        network.AddAttribute("weight", row.cells[j]);
    }
  }
  RETURN_IF_ERROR(CheckVertexNames(network, source));
  if (!source.options.directed)
    network.directed = IsDirected(
        network, KonectKind(comments) == "asym" ? "directed graph" : comments,
        source);
  return network;
}

// Each entry other than 0 or a blank becomes an edge with that weight.
absl::StatusOr<Network> CutAdjacency(const Table& table, const Source& source) {
  const Rows body = table.body();
  const size_t n = body.size();
  const size_t first = table.layout.width - n;
  Network network;
  network.convention = table.convention;
  network.origin = "an adjacency matrix";
  std::vector<Cell> cells;
  for (size_t i = 0; i < n; ++i) {
    RETURN_IF_ERROR(network.Declare(
        table.layout.header.value ? std::string(table.rows[0].cells.last(n)[i])
                                  : absl::StrCat(i + 1),
        {}, table.rows[0].line));
    for (size_t j = 0; j < n; ++j) {
      const auto [text, line] = body[i][first + j];
      cells.push_back({text.empty() ? "0" : text, line});
    }
  }
  ASSIGN_OR_RETURN(
      const std::vector<double> entries,
      ReadNumbers(cells, table.convention, source.options.decimal));
  for (size_t i = 0; i < n * n; ++i)
    network.directed =
        network.directed || entries[i] != entries[i % n * n + i / n];
  const bool both_ways = network.directed || source.options.directed == true;
  for (size_t i = 0; i < n * n; ++i) {
    if (entries[i] == 0 || (!both_ways && i % n < i / n)) continue;
    network.AddEdge(static_cast<int>(i / n), static_cast<int>(i % n),
                    cells[i].line);
    network.AddAttribute("weight",
                         network.store.Keep(std::string(cells[i].text)));
  }
  return network;
}

}  // namespace

absl::StatusOr<Network> ReadEdgeList(const Source& source) {
  ASSIGN_OR_RETURN(Table table, ReadTable(source, Use::kEdges));
  if (table.layout.form == Form::kAdjacency) return CutAdjacency(table, source);
  return CutEdges(std::move(table), source);
}

absl::StatusOr<Network> ReadAdjacency(const Source& source) {
  ASSIGN_OR_RETURN(const Table table, ReadTable(source, Use::kAdjacency));
  return CutAdjacency(table, source);
}

}  // namespace saddle::formats
