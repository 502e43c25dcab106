// The table reader. Like DuckDB's CSV sniffer, it decides in stages:
//
//   1. the encoding    Decode(), in text/source.cc
//   2. the delimiter   delimiter.cc; then cells.cc splits the text into rows
//   3. the margins     margins.cc
//   4. the header      header.cc
//   5. the columns     edge_layout.cc or matrix_layout.cc, by the table's use
//
// A stage only reads the rows, and writes what it decides into the Layout. This
// file alone changes the rows, and it goes by nothing but that layout. Whether
// a first row has names depends on what its columns could mean, so the files of
// stage 5 settle that too.
#include "common/formats/tables/table.h"

#include <algorithm>
#include <span>

#include "absl/strings/ascii.h"
#include "absl/strings/match.h"
#include "common/formats/tables/cells.h"
#include "common/formats/tables/stages.h"

namespace saddle::formats {
namespace {

// Refuses a list of numbers as a program prints it, such as [[1, 2], [3, 4]] or
// array([[1., 2.]]). A name such as [0, 10) is no list, since other cells
// follow it on its line.
absl::Status CheckNotPrintedList(absl::string_view text) {
  const size_t open = text.find('[');
  if (open == absl::string_view::npos) return absl::OkStatus();
  const absl::string_view before =
      absl::StripAsciiWhitespace(text.substr(0, open));
  if (!before.empty() && (absl::StrContains(before, '\n') ||
                          !absl::StrContains("(=", before.back())))
    return absl::OkStatus();
  size_t end = open;
  int depth = 0;
  do {
    const char c = text[end++];
    if (!absl::ascii_isdigit(c) && !absl::StrContains("[]()+-.,;eE \t\n", c))
      return absl::OkStatus();
    if (c == '[' || c == '(') ++depth;
    if (c == ']' || c == ')') --depth;
  } while (depth > 0 && end < text.size());
  const absl::string_view list = text.substr(open, end - open);
  const absl::string_view after = text.substr(end, text.find('\n', end) - end);
  const bool ends_line =
      after.find_first_not_of("),; \t") == absl::string_view::npos ||
      absl::StrContains(after, "dtype");
  if (!ends_line || list.find_first_of(", \t") == absl::string_view::npos)
    return absl::OkStatus();
  return AtLine(
      1 + static_cast<int>(std::ranges::count(text.substr(0, open), '\n')),
      "this is a list in brackets, as a program prints it. Write one row on "
      "each line, without brackets, as numpy.savetxt does.");
}

// Removes the tabs that indent every row but the first, if the rows are then as
// wide as the first. Pasting an indented table often loses its first indent.
void RemoveIndent(const Notes& note, Table& table) {
  if (table.layout.delimiter.value != '\t' || table.rows.size() < 2 ||
      table.rows[0].cells[0].empty())
    return;
  const std::span rest = std::span(table.rows).subspan(1);
  size_t indent = rest[0].cells.size();
  size_t width = 0;
  for (const Table::Row& row : rest) {
    const auto filled =
        std::ranges::find_if_not(row.cells, &absl::string_view::empty);
    indent = std::min<size_t>(indent, filled - row.cells.begin());
    if (indent == 0) return;
    width = std::max(width, row.cells.size());
  }
  if (width != indent + table.rows[0].cells.size()) return;
  for (Table::Row& row : rest) row.cells = row.cells.subspan(indent);
  note("every row after ", LineNumber(table.rows[0].line),
       " starts with a tab, which is taken for an indent.");
}

// Removes the rows that are margins. A column whose name spans a group heading
// and the header has that name in the heading, so the header gets it from
// there.
void CutMargins(Table& table) {
  const std::map<int, Margin>& margins = table.layout.margins;
  if (margins.empty()) return;
  Texts heading;
  size_t kept = 0;
  for (const Table::Row& row : table.rows) {
    if (const auto margin = margins.find(row.line); margin != margins.end()) {
      if (margin->second == Margin::kGroupHeading) heading = row.cells;
      continue;
    }
    for (size_t j = 0; j < std::min(heading.size(), row.cells.size()); ++j) {
      if (row.cells[j].empty()) row.cells[j] = heading[j];
    }
    heading = {};
    table.rows[kept++] = row;
  }
  table.rows.resize(kept);
}

// Gives the header the cell that it lacks, or makes a comment the header.
void CompleteHeader(const ReadOptions& options, Table& table) {
  const Layout& layout = table.layout;
  if (layout.lacks_corner) {
    const Texts names = table.rows[0].cells;
    table.own_header = {""};
    table.own_header.insert(table.own_header.end(), names.begin(), names.end());
    table.rows[0].cells = table.own_header;
  } else if (layout.commented_header > 0 && options.header == true) {
    const Cell& comment = *std::ranges::find(
        table.comments, layout.commented_header, &Cell::line);
    table.own_header =
        SplitLine(comment.text.substr(1), layout.delimiter.value, table.store);
    table.rows.insert(table.rows.begin(), {table.own_header, comment.line});
  }
}

absl::Status FindColumns(const Table& table, const Source& source, Use use,
                         Layout& layout) {
  switch (use) {
    case Use::kEdges:
      return FindEdgeLayout(table.rows, source, layout);
    case Use::kAdjacency:
      return FindAdjacencyLayout(table.rows, source, layout);
    case Use::kMatrix:
      return FindMatrixLayout(table.rows, source, layout);
    case Use::kRecords:
      FindRecordLayout(table.rows, source.options, layout);
  }
  return absl::OkStatus();
}

}  // namespace

absl::Status Table::CheckRows(size_t width) const {
  return formats::CheckRows(rows, width, from_workbook);
}

absl::StatusOr<Table> ReadTable(const Source& source, Use use) {
  Table table{.from_workbook = source.options.from_workbook};
  Layout& layout = table.layout;
  layout.encoding = {source.encoding,
                     source.encoding == source.options.encoding};

  RETURN_IF_ERROR(CheckNotPrintedList(source.text));
  FindDelimiter(source, use, layout);
  if (layout.delimiter.value == ';')
    table.convention = Convention::kCommaLikely;
  RETURN_IF_ERROR(SplitIntoRows(source.text, table));
  RemoveIndent(source.note, table);

  RETURN_IF_ERROR(FindMargins(table.rows, source, layout));
  const int first_line = table.rows[0].line;
  CutMargins(table);
  DropColumns(layout.blank_columns, table.rows);

  FindHeaderParts(table, first_line, use, layout);
  CompleteHeader(source.options, table);
  SkipComments(table, source, use, layout);

  RETURN_IF_ERROR(FindColumns(table, source, use, layout));
  // Some margins, such as a line of counts, show only against the columns.
  table.rows.erase(table.rows.begin(),
                   std::ranges::find_if(table.rows, [&](const Table::Row& row) {
                     return !layout.margins.contains(row.line);
                   }));
  return table;
}

}  // namespace saddle::formats
