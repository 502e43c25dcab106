// Splits delimited text into rows and cells. Nothing here guesses.
#ifndef COMMON_FORMATS_TABLES_CELLS_H_
#define COMMON_FORMATS_TABLES_CELLS_H_

#include <span>
#include <vector>

#include "common/formats/tables/table.h"

namespace saddle::formats {

// Returns whether `line` starts with "# " or "% ", or is a fence of Markdown.
// The space is needed because "#1 Mill" may be a name. Further lines may
// follow.
bool IsComment(absl::string_view line);

// Fills in the table's rows, cells and comments by its layout's delimiter.
// Blank lines give no row.
absl::Status SplitIntoRows(absl::string_view text, Table& table);

// Returns the cells of one line, or none if its quotes are malformed.
std::vector<absl::string_view> SplitLine(absl::string_view line, char delimiter,
                                         TextStore& store);

// Removes `columns`, which are in ascending order, from each of `rows`.
void DropColumns(const std::vector<size_t>& columns,
                 std::span<Table::Row> rows);

// Refuses a row that has more than `width` cells, or that is called a total.
absl::Status CheckRows(Rows rows, size_t width, bool from_workbook);

}  // namespace saddle::formats

#endif  // COMMON_FORMATS_TABLES_CELLS_H_
