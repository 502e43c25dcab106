#ifndef COMMON_FORMATS_GAMES_GRID_H_
#define COMMON_FORMATS_GAMES_GRID_H_

#include <string>
#include <vector>

#include "common/formats/tables/table.h"

namespace saddle::formats {

// A payoff matrix whose cells are still text.
struct Grid {
  Cell& at(size_t row, size_t column) {
    return cells[row * columns.size() + column];
  }

  // The strategies' names, which may be empty.
  std::vector<std::string> rows;
  std::vector<std::string> columns;
  std::vector<Cell> cells;  // Row by row.
  Message origin;           // Says where in the table these were found.
};

// Cuts the grid out of a table that was read for Use::kMatrix. It refuses a
// table with a row for each pair that repeats a pair or lacks one.
absl::StatusOr<Grid> CutGrid(const Table& table, const Source& source);

}  // namespace saddle::formats

#endif  // COMMON_FORMATS_GAMES_GRID_H_
