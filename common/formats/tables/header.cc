// Stage 4 of the table reader: the signs of a header that every form of table
// shares.
#include <algorithm>
#include <utility>
#include <vector>

#include "common/formats/tables/cells.h"
#include "common/formats/tables/stages.h"

namespace saddle::formats {
namespace {

// These many rows are enough to tell whether a column holds numbers.
constexpr size_t kRowsUnderHeader = 100;
constexpr size_t kRowsOfColumn = 1000;
// A table with more columns is a matrix, whose columns are all alike.
constexpr size_t kMostShapes = 100;

size_t CountNumbers(Rows rows, size_t column) {
  return std::ranges::count_if(rows, [&](const Table::Row& row) {
    return LooksNumeric(row[column].text);
  });
}

// Returns whether the rows start with rising whole numbers, as R's do.
bool HasRisingNumbers(Rows body) {
  int before = 0;
  return std::ranges::all_of(body, [&](const Table::Row& row) {
    const int number = WholeNumber(row.cells[0]).value_or(0);
    return number > std::exchange(before, number);
  });
}

}  // namespace

bool IsFirstRowShort(Rows rows) {
  return rows.size() > 1 &&
         std::ranges::all_of(rows.subspan(1), [&](const Table::Row& row) {
           return row.cells.size() == rows[0].cells.size() + 1;
         });
}

void FindHeaderParts(const Table& table, int first_line, Use use,
                     Layout& layout) {
  const Rows rows = table.rows;
  const Texts top = rows[0].cells;
  // A matrix's rows may have any names, so its own stage looks for the corner.
  layout.lacks_corner = (use == Use::kRecords || use == Use::kEdges) &&
                        !HasNumber(top) && IsFirstRowShort(rows) &&
                        HasRisingNumbers(rows.subspan(1));
  const auto below =
      std::ranges::lower_bound(table.comments, first_line, {}, &Cell::line);
  if (below == table.comments.begin() ||
      !std::ranges::all_of(top, LooksNumeric))
    return;
  const Cell& comment = *(below - 1);
  TextStore store;
  if (SplitLine(comment.text.substr(1), layout.delimiter.value, store).size() ==
      top.size())
    layout.commented_header = comment.line;
}

bool HasTextOverNumbers(Rows rows, size_t first_column) {
  const Rows some = rows.first(std::min(rows.size(), kRowsUnderHeader));
  const Texts top = rows[0].cells;
  for (size_t j = first_column; rows.size() > 1 && j < top.size(); ++j) {
    if (!IsMissing(top[j]) && !LooksNumeric(top[j]) &&
        2 * CountNumbers(some.subspan(1), j) >= some.size())
      return true;
  }
  return false;
}

bool IsMostlyNumeric(Rows rows, size_t column) {
  const Rows some = rows.first(std::min(rows.size(), kRowsOfColumn));
  return 2 * CountNumbers(some, column) >= some.size();
}

void WarnOfNumberInHeader(Rows rows, Account& account) {
  const Texts top = rows[0].cells;
  // Several such names, as in Q1, Q2 and Q3, are no slip.
  if (rows.size() < 2 || std::ranges::count_if(top, IsNearlyNumber) != 1)
    return;
  const size_t j = std::ranges::find_if(top, IsNearlyNumber) - top.begin();
  if (LooksNumeric(rows[1][j].text))
    account.Warn(rows[0].line, top[j],
                 {"is taken for the name of a column, and ", Flag("header"),
                  " confirms that. If it is a number, correct it."});
}

std::vector<Shape> ShapesOf(Rows body, size_t width) {
  std::vector<Shape> shapes(std::min(width, kMostShapes));
  for (size_t j = 0; j < shapes.size(); ++j)
    shapes[j] =
        UsualShape(body.size(), [&](size_t i) { return body[i][j].text; });
  return shapes;
}

void FindRecordLayout(Rows rows, const ReadOptions& options, Layout& layout) {
  const Texts top = rows[0].cells;
  layout.width = top.size();
  // pandas writes a Series with a blank corner, and with 0 for its name.
  const bool blank_corner =
      rows.size() > 1 && top[0].empty() && !rows[1].cells[0].empty();
  // Beside a last column of values, the first holds names, which may be numbers
  // below a first name that is not.
  const bool has_values =
      top.size() > 1 && IsMostlyNumeric(rows, top.size() - 1);
  layout.header =
      GivenOr(options.header,
              blank_corner || HasTextOverNumbers(rows, has_values ? 1 : 0));
  layout.shapes =
      ShapesOf(rows.subspan(layout.header.value ? 1 : 0), layout.width);
}

}  // namespace saddle::formats
