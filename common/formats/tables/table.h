// Delimited text, as spreadsheets and scripts write it.
#ifndef COMMON_FORMATS_TABLES_TABLE_H_
#define COMMON_FORMATS_TABLES_TABLE_H_

#include <span>
#include <string>
#include <vector>

#include "absl/functional/function_ref.h"
#include "common/formats/tables/delimiter.h"
#include "common/formats/text/numbers.h"
#include "common/formats/text/text_store.h"

namespace saddle::formats {

// It views the text that it was read from.
struct Table {
  struct Row {
    std::span<absl::string_view>
        cells;  // Trimmed, and up to the last with text.
    int line = 0;

    Cell operator[](size_t column) const {
      return {column < cells.size() ? cells[column] : "", line};
    }
  };

  // Whether the first row has text over a column of numbers, from `column` on.
  bool HasTextOverNumbers(size_t column = 0) const;
  // For a first row that is taken for the header: notes a cell that may be a
  // mistyped number.
  void DoubtHeader(Account& account) const;
  // Notes a row, from `first` on, that has text in every column of numbers, as
  // a row of units does.
  void DoubtRows(size_t first, Account& account) const;
  // Refuses a row that is wider than `most`, or that adds up the others.
  absl::Status CheckRows(size_t most) const;

  // At least one, without titles, comments, blank rows and blank columns.
  std::vector<Row> rows;
  std::vector<absl::string_view> cells;  // What the rows view.
  TextStore store;
  std::string comments;
  Convention convention = Convention::kPointLikely;
  char delimiter = ',';     // 0 in a workbook.
  bool has_header = false;  // Whatever the first row looks like.
  // Whether the comment above the first row has a cell for each column. Under
  // --header it has become that row.
  bool has_commented_header = false;
  std::vector<absl::string_view>
      own_header;  // What a header that was put together views.
};

absl::StatusOr<Table> ReadTable(const Source& source, Use use = Use::kRecords);

// Takes one row from the front of `text`, and adds its cells to the table's.
absl::Status TakeRow(absl::string_view& text, char delimiter, int& line,
                     Table& table);

// Such as a blank, "n/a" or "#DIV/0!".
bool IsMissing(absl::string_view text);
// Whether a column with this name numbers the rows.
bool IsIdName(absl::string_view name);
// Whether two or more texts are 0, 1, 2, ... or 1, 2, 3, ...
bool CountsUp(size_t count, absl::FunctionRef<absl::string_view(size_t)> text);

// Lower-case letters and digits alone, for comparing the names of columns.
std::string Simplified(absl::string_view name);
bool IsTotal(absl::string_view name);

}  // namespace saddle::formats

#endif  // COMMON_FORMATS_TABLES_TABLE_H_
