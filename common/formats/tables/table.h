// Delimited text, as spreadsheets and scripts write it.
#ifndef COMMON_FORMATS_TABLES_TABLE_H_
#define COMMON_FORMATS_TABLES_TABLE_H_

#include <span>
#include <string>
#include <vector>

#include "common/formats/tables/layout.h"
#include "common/formats/tables/names.h"
#include "common/formats/text/numbers.h"
#include "common/formats/text/text_store.h"

namespace saddle::formats {

// A table views the text that it was read from, which must outlive it.
struct Table {
  struct Row {
    // Returns a blank cell for a column past the row's end.
    Cell operator[](size_t column) const {
      return {column < cells.size() ? cells[column] : "", line};
    }

    // The cells are trimmed. A row of a file ends at its last cell with text.
    std::span<absl::string_view> cells;
    int line = 0;
    // How many cells the file's row has, with the blank ones at its end.
    int written_cells = 0;
  };

  // Returns the rows below the header, or all of them if there is none.
  std::span<const Row> body() const {
    return std::span(rows).subspan(layout.header.value ? 1 : 0);
  }
  // Refuses a row that has more than `width` cells, or that is called a total.
  absl::Status CheckRows(size_t width) const;

  // The header, if there is one, and the data. There is at least one row.
  std::vector<Row> rows;
  // These three hold what the rows view. The last holds a header that had to be
  // put together.
  std::vector<absl::string_view> cells;
  TextStore store;
  std::vector<absl::string_view> own_header;

  std::vector<Cell> comments;  // The lines that start with a comment's mark.
  Convention convention = Convention::kPointLikely;
  // Whether the format itself names the columns, as GeoJSON's properties do.
  bool has_header = false;
  bool from_workbook = false;
  Layout layout;
};

using Rows = std::span<const Table::Row>;

// Decides the layout of the source's text, and returns the table without its
// margins. What is left out goes into the source's account, and each guess that
// could be wrong gets a note.
absl::StatusOr<Table> ReadTable(const Source& source, Use use = Use::kRecords);

}  // namespace saddle::formats

#endif  // COMMON_FORMATS_TABLES_TABLE_H_
