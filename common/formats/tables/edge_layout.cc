// Stages 4 and 5 of the table reader, for a list of edges: which row is the
// header, and which columns are the ends.
#include <algorithm>
#include <array>
#include <cmath>
#include <string>
#include <vector>

#include "absl/container/flat_hash_set.h"
#include "absl/strings/match.h"
#include "common/formats/tables/cells.h"
#include "common/formats/tables/stages.h"

namespace saddle::formats {
namespace {

// Columns are compared on this many rows.
constexpr size_t kRowsCompared = 20'000;
// A header that names the ends is looked for in this many rows.
constexpr size_t kRowsSearched = 4;
constexpr Ends kFirstTwo{0, 1};

absl::flat_hash_set<absl::string_view> ValuesOf(Rows rows, size_t column) {
  absl::flat_hash_set<absl::string_view> values;
  for (const Table::Row& row : rows.first(std::min(rows.size(), kRowsCompared)))
    values.insert(row[column].text);
  return values;
}

// Returns whether the two columns share a value. The ends of edges do, unless
// the graph is bipartite.
bool Overlap(Rows rows, Ends ends) {
  const auto first = ValuesOf(rows, ends[0]);
  return std::ranges::any_of(ValuesOf(rows, ends[1]),
                             [&](absl::string_view value) {
                               return !value.empty() && first.contains(value);
                             });
}

// Returns whether a later row has one of the first row's ends, which is then
// more likely a vertex than the name of a column.
bool FirstRowRecurs(Rows rows, Ends ends) {
  const absl::string_view tail = rows[0][ends[0]].text;
  const absl::string_view head = rows[0][ends[1]].text;
  return std::ranges::any_of(rows.subspan(1), [&](const Table::Row& row) {
    const absl::string_view one = row[ends[0]].text;
    const absl::string_view other = row[ends[1]].text;
    return one == tail || one == head || other == tail || other == head;
  });
}

Message QuoteBoth(const Table::Row& row, Ends ends) {
  return {Quote(row[ends[0]].text), " and ", Quote(row[ends[1]].text)};
}

// Returns the rows without a first line that counts the vertices and edges.
Rows WithoutCounts(Rows rows, const Source& source, Layout& layout) {
  const std::optional<bool> header = source.options.header;
  const Texts counts = rows[0].cells;
  const Rows rest = rows.subspan(1);
  if (header == false || rest.size() < 2 || counts.size() > 3 ||
      WholeNumber(counts.back()) != static_cast<int>(rest.size()) ||
      !WholeNumber(counts[0]) || (counts.size() == 3 && counts[0] != counts[1]))
    return rows;
  auto vertices = ValuesOf(rest, 0);
  vertices.merge(ValuesOf(rest, 1));
  if (counts.size() > 1 &&
      WholeNumber(counts[0]) < static_cast<int>(vertices.size()))
    return rows;
  const auto is_as_wide = [&](const Table::Row& row) {
    return row.cells.size() == counts.size();
  };
  if (std::ranges::any_of(rest, is_as_wide) && WholeNumber(rest[0][0].text)) {
    if (!header)
      source.note(LineNumber(rows[0].line),
                  " is read as an edge. If it counts the vertices and edges, "
                  "give ",
                  Flag("header"), ".");
    return rows;
  }
  source.note(LineNumber(rows[0].line),
              " is taken for a count of the vertices and edges. Give ",
              Flag("no-header"), " if it is an edge.");
  if (header == true) return rows;  // The counts then serve as the header.
  SkipMargin(Margin::kCounts, rows[0][0], source, layout);
  return rest;
}

// Returns the rows without those above a header that names the ends.
Rows FromNamedHeader(Rows rows, const Source& source, Layout& layout) {
  for (size_t i = 0; i < std::min(rows.size(), kRowsSearched); ++i) {
    const std::vector<Ends> named = NamedEnds(rows[i].cells);
    if (named.empty()) continue;
    if (i == 0 || FirstRowRecurs(rows.subspan(i), named[0])) break;
    source.note("the header is on ", LineNumber(rows[i].line),
                "; what is above it is taken for a title.");
    for (const Table::Row& title : rows.first(i))
      SkipMargin(Margin::kTitle, title[0], source, layout);
    return rows.subspan(i);
  }
  return rows;
}

// Returns the columns that the user asked for, by their text in `first` or by
// their numbers from 1. Sets `by_name` if one was found by its text.
absl::StatusOr<Ends> GivenEnds(Texts first,
                               const std::vector<std::string>& wanted,
                               bool& by_name) {
  Ends ends{};
  for (const int side : {0, 1}) {
    const auto named = std::ranges::find_if(first, [&](absl::string_view cell) {
      return absl::EqualsIgnoreCase(cell, wanted[side]);
    });
    const size_t number = WholeNumber(wanted[side]).value_or(0);
    if (number >= 1 && number <= first.size()) {
      ends[side] = number - 1;
    } else if (named != first.end()) {
      ends[side] = named - first.begin();
      by_name = true;
    } else {
      return Invalid(Flag("ends"), " has ", Quote(wanted[side]),
                     ", which is no column. ",
                     Nearest(wanted[side], {first.begin(), first.end()}));
    }
  }
  if (ends[0] == ends[1])
    return Invalid(Flag("ends"), " names one column twice. Give two.");
  return ends;
}

// Returns whether a first row with the usual names for `ends` is the header.
// It need not be, since vertices may be called "source" and "target" too.
bool AreNamesAHeader(Rows rows, Ends ends, const Notes& note) {
  if (HasTextOverNumbers(rows) || !FirstRowRecurs(rows, ends) ||
      std::ranges::any_of(rows.subspan(1), [&](const Table::Row& row) {
        return std::ranges::equal(row.cells, rows[0].cells);
      }))
    return true;
  if (HasNumber(rows[0].cells)) {
    note(QuoteBoth(rows[0], ends), " are taken for vertices. Give ",
         Flag("header"), " if they name the columns.");
    return false;
  }
  note(QuoteBoth(rows[0], ends),
       " are taken for a header, though they also name vertices. Give ",
       Flag("no-header"), " if they are an edge.");
  return true;
}

// Returns whether a first row without the usual names for the ends is a header.
absl::StatusOr<bool> IsOtherRowAHeader(Rows rows, const Notes& note) {
  const Texts first = rows[0].cells;
  if (first[0].empty() && rows.size() > 1) return true;
  // pandas numbers the columns that have no names.
  if (first[0] == "0" && CountsUp(first)) {
    if (rows.size() > 1 && !FirstRowRecurs(rows, kFirstTwo) &&
        !LooksNumeric(rows[1][0].text)) {
      note("the first row is taken for the columns' numbers. Give ",
           Flag("no-header"), " if it is an edge.");
      return true;
    }
    note("the first row is read as an edge. If it numbers the columns, give ",
         Flag("header"), ".");
    return false;
  }
  if (FirstRowRecurs(rows, kFirstTwo)) return false;
  if (HasTextOverNumbers(rows)) return true;
  if (HasNumber(first) || rows.size() == 1) return false;
  return AtLine(rows[0].line, QuoteBoth(rows[0], kFirstTwo),
                " could be the names of columns or of vertices. Give ",
                Flag("header"), " or ", Flag("no-header"), ".");
}

// Returns the first of the `named` pairs whose columns behave like the ends of
// edges. "start" and "end" may be times, so the first two columns compete too.
Ends ChooseNamedEnds(const std::vector<Ends>& named, Rows rows,
                     const Notes& note) {
  std::vector<Ends> candidates = named;
  const bool may_be_times =
      Simplified(rows[0][named[0][0]].text).starts_with("start") ||
      ShapeOf(rows.back()[named[0][0]].text) == Shape::kTime;
  if (may_be_times && std::min(named[0][0], named[0][1]) >= 2)
    candidates.push_back(kFirstTwo);
  if (candidates.size() == 1) return named[0];
  const Rows body = rows.subspan(1);
  std::erase_if(candidates, [&](Ends ends) {
    return !Overlap(body, ends) ||
           ShapeOf(body[0][ends[0]].text) == Shape::kTime;
  });
  const Ends chosen = candidates.empty() ? named[0] : candidates[0];
  if (candidates.size() != 1 || chosen != named[0])
    note("the edges' ends are taken from ", QuoteBoth(rows[0], chosen),
         ". Give ", Flag("ends"), " for other columns.");
  return chosen;
}

// Returns whether `text` is like 0.25, and so more likely a weight than a name.
bool IsFractional(absl::string_view text) {
  const auto number = PlainNumber(text);
  return number && *number != std::floor(*number);
}

// Returns whether a column with this name, such as link_id or OBJECTID, holds
// the edges' ids. Those often overlap with the vertices' ids.
bool NamesEdges(absl::string_view column) {
  const std::string name = Simplified(column);
  return std::ranges::any_of(
             std::array{"link", "edge", "arc", "road", "seg", "way", "street",
                        "line", "pipe", "branch", "object"},
             [&](const char* word) { return name.starts_with(word); }) ||
         name == "fid" || name == "gid";
}

// Returns whether two names differ in only one short part, as a_node and b_node
// do, or Station1 and Station2.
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

// Returns the ends of a table whose header, if any, lacks the usual names. They
// are the first two columns, unless the first numbers or weighs the rows, or
// the second says how the other two are related, as in "a likes b".
Ends ChooseUnnamedEnds(Rows rows, bool header, const Notes& note) {
  const Rows body = rows.subspan(header ? 1 : 0);
  if (body.empty() || body[0].cells.size() < 3) return kFirstTwo;
  const Table::Row& top = rows[0];
  const bool counted =
      CountsUp(body.size(), [&](size_t i) { return body[i][0].text; });
  const bool indexed = counted || (header && IsIdName(top[0].text));
  const bool next_two_overlap = Overlap(body, {1, 2});
  const bool header_shows_ids =
      header &&
      (top[0].text.empty() || absl::StartsWith(top[0].text, "Unnamed") ||
       (next_two_overlap &&
        ((NamesEdges(top[0].text) && !AreSiblings(top[0].text, top[1].text)) ||
         (indexed && AreSiblings(top[1].text, top[2].text)))));
  Ends ends = kFirstTwo;
  bool is_unclear = false;
  if (header_shows_ids) {
    ends = {1, 2};
  } else if (Overlap(body, kFirstTwo)) {
    is_unclear = counted && next_two_overlap;
  } else if (next_two_overlap) {
    is_unclear = true;
    if (indexed || IsFractional(body[0][0].text)) ends = {1, 2};
  } else if (!LooksNumeric(body[0][1].text) && Overlap(body, {0, 2}) &&
             (!LooksNumeric(body[0][2].text) ||
              ValuesOf(body, 1).size() == 1)) {
    ends = {0, 2};
  }
  if (header || is_unclear || ends != kFirstTwo)
    note("the edges' ends are taken from ",
         header ? Message("the columns ", QuoteBoth(top, ends))
                : Message("columns ", ends[0] + 1, " and ", ends[1] + 1),
         ". Give ", Flag("ends"), " for others.");
  return ends;
}

absl::Status FindHeaderAndEnds(Rows rows, const Source& source,
                               Layout& layout) {
  const ReadOptions& options = source.options;
  const std::vector<Ends> named = NamedEnds(rows[0].cells);
  bool ends_by_name = false;
  if (!options.ends.empty()) {
    layout.ends.given = true;
    ASSIGN_OR_RETURN(layout.ends.value,
                     GivenEnds(rows[0].cells, options.ends, ends_by_name));
  }
  bool& header = layout.header.value;
  if (options.header || ends_by_name) {
    layout.header = GivenOr(options.header, true);
  } else if (!named.empty()) {
    header = AreNamesAHeader(rows, named[0], source.note);
  } else {
    ASSIGN_OR_RETURN(header, IsOtherRowAHeader(rows, source.note));
    if (header) WarnOfNumberInHeader(rows, source.account);
  }
  if (!layout.ends.given)
    layout.ends.value = header && !named.empty()
                            ? ChooseNamedEnds(named, rows, source.note)
                            : ChooseUnnamedEnds(rows, header, source.note);
  return absl::OkStatus();
}

// Returns the number of columns of a list without a header. The first row may
// lack a weight that later rows have.
absl::StatusOr<size_t> WidthWithoutHeader(Rows rows, char delimiter) {
  const auto [narrowest, widest] = std::ranges::minmax(
      rows, {}, [](const Table::Row& row) { return row.cells.size(); });
  if (delimiter == ' ' && narrowest.cells.size() < widest.cells.size() &&
      !LooksNumeric(widest.cells.back()))
    return AtLine(widest.line, "there are ", widest.cells.size(),
                  " cells, but ", LineNumber(narrowest.line), " has ",
                  narrowest.cells.size(),
                  ". Put quotes around a name that holds a space.");
  return std::max(rows[0].cells.size(),
                  std::min<size_t>(widest.cells.size(), 3));
}

// Warns of a row that has text in every column of numbers, as a row of units
// does.
void WarnOfTextRows(Rows body, const std::vector<Shape>& shapes,
                    Account& account) {
  std::vector<size_t> numeric;
  for (size_t j = 0; j < shapes.size(); ++j) {
    if (shapes[j] == Shape::kNumber) numeric.push_back(j);
  }
  if (numeric.empty()) return;
  for (const Table::Row& row : body) {
    if (std::ranges::all_of(numeric, [&](size_t j) {
          return ShapeOf(row[j].text) == Shape::kText &&
                 !IsMissing(row[j].text);
        }))
      account.Warn(row.line, row[numeric.back()].text,
                   "is text where the other rows have numbers. The row is read "
                   "like them. If it is a second header, remove it.");
  }
}

}  // namespace

absl::Status FindEdgeLayout(Rows rows, const Source& source, Layout& layout) {
  const ReadOptions& options = source.options;
  if (options.ends.empty() && LooksLikeAdjacency(rows, source.note))
    return FindAdjacencyLayout(rows, source, layout);
  layout.form = Form::kEdges;
  rows = WithoutCounts(rows, source, layout);
  if (options.header != false) rows = FromNamedHeader(rows, source, layout);
  RETURN_IF_ERROR(FindHeaderAndEnds(rows, source, layout));

  const bool header = layout.header.value;
  const Texts top = rows[0].cells;
  const auto [tail, head] = layout.ends.value;
  layout.width = top.size();
  if (!header) {
    ASSIGN_OR_RETURN(layout.width,
                     WidthWithoutHeader(rows, layout.delimiter.value));
  }
  // The column after the ends is the weight, unless the columns have names.
  if (!header || CountsUp(top.subspan(std::min(tail, top.size()))))
    layout.values = std::max(tail, head) + 1;
  const Rows body = rows.subspan(header ? 1 : 0);
  layout.shapes = ShapesOf(body, top.size());

  RETURN_IF_ERROR(CheckRows(rows, layout.width, options.from_workbook));
  // If the ends are numbers, the check of the vertices' names finds such rows.
  if (!LooksNumeric(rows.back()[tail].text))
    WarnOfTextRows(body, layout.shapes, source.account);
  return absl::OkStatus();
}

}  // namespace saddle::formats
