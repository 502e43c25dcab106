#include "common/formats/graphs/edge_columns.h"

#include <algorithm>
#include <cmath>
#include <span>

#include "absl/container/flat_hash_set.h"
#include "absl/strings/ascii.h"
#include "absl/strings/match.h"
#include "common/formats/text/shapes.h"

namespace saddle::formats {
namespace {

using Rows = std::span<const Table::Row>;

// Columns are compared on this many rows.
constexpr size_t kRowsCompared = 20'000;
constexpr size_t kMostNamedColumns = 1000;
constexpr size_t kMostPairs = 10;

absl::flat_hash_set<absl::string_view> ValuesOf(Rows rows, size_t column) {
  absl::flat_hash_set<absl::string_view> values;
  for (const Table::Row& row : rows.first(std::min(rows.size(), kRowsCompared)))
    values.insert(row[column].text);
  return values;
}

// The two ends of edges share vertices, unless the graph is bipartite.
bool Overlap(Rows rows, Ends ends) {
  const auto first = ValuesOf(rows, ends[0]);
  return std::ranges::any_of(ValuesOf(rows, ends[1]),
                             [&](absl::string_view value) {
                               return !value.empty() && first.contains(value);
                             });
}

bool Recurs(Rows rows, Ends ends) {
  const auto is_first = [&](absl::string_view text) {
    return text == rows[0][ends[0]].text || text == rows[0][ends[1]].text;
  };
  return std::ranges::any_of(rows.subspan(1), [&](const Table::Row& row) {
    return is_first(row[ends[0]].text) || is_first(row[ends[1]].text);
  });
}

std::string Both(const Table::Row& header, Ends ends) {
  return Quoted(header[ends[0]].text) + " and " + Quoted(header[ends[1]].text);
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

// A first line of the vertices' and the edges' counts.
void DropCounts(Table& table, const Source& source) {
  const auto counts = table.rows[0].cells;
  const Rows rest = Rows(table.rows).subspan(1);
  if (source.options.header == false || rest.size() < 2 || counts.size() > 3 ||
      WholeNumber(counts.back()) != static_cast<int>(rest.size()) ||
      !WholeNumber(counts[0]))
    return;
  if (counts.size() == 3 && counts[0] != counts[1]) return;
  auto vertices = ValuesOf(rest, 0);
  vertices.merge(ValuesOf(rest, 1));
  if (counts.size() > 1 &&
      WholeNumber(counts[0]) < static_cast<int>(vertices.size()))
    return;
  if (std::ranges::any_of(rest,
                          [&](const Table::Row& row) {
                            return row.cells.size() == counts.size();
                          }) &&
      WholeNumber(rest[0][0].text)) {
    if (!source.options.header)
      source.note(absl::StrCat("line ", table.rows[0].line,
                               " is read as an edge. If it counts the vertices "
                               "and edges, give --header."));
    return;
  }
  source.note(absl::StrCat("line ", table.rows[0].line,
                           " is taken for a count of the vertices and edges. "
                           "Give --no-header if it is an edge."));
  if (source.options.header != true) table.rows.erase(table.rows.begin());
}

// For a first row that names the ends. Vertices may be called "source" and
// "target" too.
bool NamesAreHeader(const Table& table, Ends ends, const Notes& note) {
  const Rows rows = table.rows;
  if (table.HasTextOverNumbers() || !Recurs(rows, ends) ||
      std::ranges::any_of(rows.subspan(1), [&](const Table::Row& row) {
        return std::ranges::equal(row.cells, rows[0].cells);
      }))
    return true;
  const bool header = std::ranges::none_of(rows[0].cells, LooksNumeric);
  note(Both(rows[0], ends) +
       (header ? " are taken for a header, though they also name vertices. "
                 "Give --no-header if they are an edge."
               : " are taken for vertices. Give --header if they name the "
                 "columns."));
  return header;
}

// For a first row that has no usual names.
absl::StatusOr<bool> HasHeader(const Table& table, const Notes& note) {
  const Table::Row& first = table.rows[0];
  if (first.cells[0].empty() && table.rows.size() > 1) return true;
  if (first.cells[0] == "0" &&
      CountsUp(first.cells.size(), [&](size_t j) { return first.cells[j]; })) {
    // pandas numbers the columns that have no names.
    const bool header = table.rows.size() > 1 && !Recurs(table.rows, {0, 1}) &&
                        !LooksNumeric(table.rows[1][0].text);
    if (header)
      note(
          "the first row is taken for the columns' numbers. Give --no-header "
          "if it is an edge.");
    if (!header)
      note(
          "the first row is read as an edge. If it numbers the columns, give "
          "--header.");
    return header;
  }
  if (Recurs(table.rows, {0, 1})) return false;
  if (table.HasTextOverNumbers()) return true;
  if (std::ranges::any_of(first.cells, LooksNumeric) || table.rows.size() == 1)
    return false;
  return AtLine(first.line, Both(first, {0, 1}),
                " could be the names of columns or of vertices. Give --header "
                "or --no-header.");
}

// The first named pair that behaves like the ends of edges.
Ends AmongNamed(const std::vector<Ends>& named, Rows rows, const Notes& note) {
  std::vector<Ends> candidates = named;
  const Ends first_two{0, 1};
  const bool times =
      Simplified(rows[0][named[0][0]].text).starts_with("start") ||
      ShapeOf(rows.back()[named[0][0]].text) == Shape::kTime;
  if (times && std::min(named[0][0], named[0][1]) >= 2)
    candidates.push_back(first_two);
  if (candidates.size() == 1) return named[0];
  const Rows body = rows.subspan(1);
  std::erase_if(candidates, [&](Ends ends) {
    return !Overlap(body, ends) ||
           ShapeOf(body[0][ends[0]].text) == Shape::kTime;
  });
  const Ends chosen = candidates.empty() ? named[0] : candidates[0];
  if (candidates.size() != 1 || chosen != named[0])
    note("the edges' ends are taken from " + Both(rows[0], chosen) +
         ". Give --ends for other columns.");
  return chosen;
}

// Such as 0.25, which is more likely a weight than a name.
bool IsFractional(absl::string_view text) {
  const auto number = PlainNumber(text);
  return number && *number != std::floor(*number);
}

// As in link_id or OBJECTID. Such ids often overlap with the vertices'.
bool NamesEdges(absl::string_view column) {
  const std::string name = Simplified(column);
  return std::ranges::any_of(
             std::array{"link", "edge", "arc", "road", "seg", "way", "street",
                        "line", "pipe", "branch", "object"},
             [&](const char* word) { return name.starts_with(word); }) ||
         name == "fid" || name == "gid";
}

// As a_node and b_node, or Station1 and Station2: alike but for one short part.
bool AreSiblings(absl::string_view first, absl::string_view second) {
  const std::string one = Simplified(first);
  const std::string other = Simplified(second);
  const auto start = std::ranges::mismatch(one, other).in1 - one.begin();
  const auto end =
      std::mismatch(one.rbegin(), one.rend(), other.rbegin(), other.rend())
          .first -
      one.rbegin();
  return one != other &&
         (start + end >= 3 ||
          (one.size() == other.size() && start + end + 1 == std::ssize(one)));
}

// The first two columns, unless the first numbers or weighs the rows, or the
// second says how the others are related.
Ends AmongUnnamed(Rows rows, bool header, const Notes& note) {
  const Rows body = rows.subspan(header ? 1 : 0);
  if (body.empty() || body[0].cells.size() < 3) return {0, 1};
  const bool counted =
      CountsUp(body.size(), [&](size_t i) { return body[i][0].text; });
  const bool indexed = counted || (header && IsIdName(rows[0].cells[0]));
  Ends ends{0, 1};
  bool doubtful = false;
  const Table::Row& top = rows[0];
  const bool identifies =
      header && Overlap(body, {1, 2}) &&
      ((NamesEdges(top[0].text) && !AreSiblings(top[0].text, top[1].text)) ||
       (indexed && AreSiblings(top[1].text, top[2].text)));
  if (identifies || (header && (top[0].text.empty() ||
                                absl::StartsWith(top[0].text, "Unnamed")))) {
    ends = {1, 2};
  } else if (!Overlap(body, {0, 1})) {
    doubtful = Overlap(body, {1, 2});
    if (doubtful && (indexed || IsFractional(body[0][0].text))) ends = {1, 2};
    if (!LooksNumeric(body[0][1].text) && !doubtful && Overlap(body, {0, 2}) &&
        (!LooksNumeric(body[0][2].text) || ValuesOf(body, 1).size() == 1))
      ends = {0, 2};
  } else {
    doubtful = counted && Overlap(body, {1, 2});
  }
  if (header)
    note("the edges' ends are taken from the columns " + Both(rows[0], ends) +
         ". Give --ends for others.");
  if (!header && (doubtful || ends != Ends{0, 1}))
    note(absl::StrCat("the edges' ends are taken from columns ", ends[0] + 1,
                      " and ", ends[1] + 1, ". Give --ends for others."));
  return ends;
}

}  // namespace

std::vector<Ends> NamedEnds(const Table::Row& row) {
  std::vector<std::string> names;
  for (const absl::string_view cell :
       row.cells.first(std::min(row.cells.size(), kMostNamedColumns)))
    names.push_back(Simplified(cell));
  std::vector<Ends> found;
  const auto look = [&](const std::string& tail, const std::string& head) {
    const Ends ends{
        static_cast<size_t>(std::ranges::find(names, tail) - names.begin()),
        static_cast<size_t>(std::ranges::find(names, head) - names.begin())};
    if (std::max(ends[0], ends[1]) < names.size() &&
        std::ranges::count(found, ends) == 0)
      found.push_back(ends);
  };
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
    for (const std::string suffix : {"", "id", "node", "nodeid", "name"})
      look(tail + suffix, head + suffix);
  }
  // A lone "u v" could as well be an edge.
  if (names.size() > 2 && std::ranges::none_of(row.cells, LooksNumeric))
    look("u", "v");
  if (!found.empty()) return found;
  for (size_t j = 0; j < names.size() && found.size() < kMostPairs; ++j) {
    if (names[j].starts_with("from")) look(names[j], "to" + names[j].substr(4));
  }
  return found;
}

absl::StatusOr<EdgeColumns> FindEdgeColumns(Table& table,
                                            const Source& source) {
  const ReadOptions& options = source.options;
  std::vector<Table::Row>& rows = table.rows;
  DropCounts(table, source);
  std::vector<Ends> named;
  for (size_t i = 0; options.header != false && named.empty() &&
                     i < std::min<size_t>(rows.size(), 4);
       ++i) {
    named = NamedEnds(rows[i]);
    if (named.empty() || i == 0) continue;
    if (Recurs(Rows(rows).subspan(i), named[0])) {
      named.clear();
      break;
    }
    source.note(absl::StrCat("the header is on line ", rows[i].line,
                             "; what is above it is taken for a title."));
    for (const Table::Row& title : Rows(rows).first(i))
      source.account.Skip("a title", title.line, title.cells[0]);
    rows.erase(rows.begin(), rows.begin() + static_cast<ptrdiff_t>(i));
  }
  EdgeColumns columns{};
  bool ends_by_name = false;
  if (!options.ends.empty()) {
    ASSIGN_OR_RETURN(columns.ends,
                     ChosenEnds(rows[0], options.ends, ends_by_name));
  }
  if (options.header || ends_by_name) {
    columns.header = options.header.value_or(true);
  } else if (!named.empty()) {
    columns.header = NamesAreHeader(table, named[0], source.note);
  } else {
    ASSIGN_OR_RETURN(columns.header, HasHeader(table, source.note));
    if (columns.header) table.DoubtHeader(source.account);
  }
  if (options.ends.empty())
    columns.ends = columns.header && !named.empty()
                       ? AmongNamed(named, rows, source.note)
                       : AmongUnnamed(rows, columns.header, source.note);
  return columns;
}

}  // namespace saddle::formats
