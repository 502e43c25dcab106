// Tables of win rates, in which the same names are the rows and the columns.
#ifndef COMMON_FORMATS_GAMES_MATCHUPS_H_
#define COMMON_FORMATS_GAMES_MATCHUPS_H_

#include <vector>

#include "common/formats/games/grid.h"

namespace saddle::formats {

// Returns the grid's numbers, row by row. If opposite cells add up to a
// constant, a blank or a dash on the diagonal is read as half of that constant,
// and a column that has no row is removed from `grid`.
absl::StatusOr<std::vector<double>> ReadEntries(Grid& grid,
                                                Convention convention,
                                                const Source& source);

}  // namespace saddle::formats

#endif  // COMMON_FORMATS_GAMES_MATCHUPS_H_
