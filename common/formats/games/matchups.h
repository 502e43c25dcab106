// Tables of win rates, in which the same names are the rows and the columns.
#ifndef COMMON_FORMATS_GAMES_MATCHUPS_H_
#define COMMON_FORMATS_GAMES_MATCHUPS_H_

#include <optional>
#include <string>
#include <vector>

#include "common/formats/tables/table.h"

namespace saddle::formats {

// A matrix whose cells are still text, row by row. A name may be empty.
struct Grid {
  Cell& at(size_t row, size_t column) {
    return cells[row * columns.size() + column];
  }

  std::vector<std::string> rows;
  std::vector<std::string> columns;
  std::vector<Cell> cells;
  std::string layout;  // For the "Read" line.
};

// Absent unless the table has one row for each pair of strategies.
absl::StatusOr<std::optional<Grid>> ReadPairs(const Table& table,
                                              const Source& source);

// The grid's numbers. Where opposite cells add up to a constant, a mark on the
// diagonal is half of it, and a column that has no row is left out.
absl::StatusOr<std::vector<double>> ReadEntries(Grid& grid,
                                                Convention convention,
                                                const Source& source);

}  // namespace saddle::formats

#endif  // COMMON_FORMATS_GAMES_MATCHUPS_H_
