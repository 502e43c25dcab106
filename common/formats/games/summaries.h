// Rows and columns of a matrix that only sum up the others, and cells that may
// not be payoffs.
#ifndef COMMON_FORMATS_GAMES_SUMMARIES_H_
#define COMMON_FORMATS_GAMES_SUMMARIES_H_

#include <vector>

#include "common/formats/games/grid.h"

namespace saddle::formats {

// Notes each such row, column or cell. It refuses a sum that is called "All".
// `entries` are the grid's numbers.
absl::Status CheckForNonPayoffs(const Grid& grid,
                                const std::vector<double>& entries,
                                const Source& source);

}  // namespace saddle::formats

#endif  // COMMON_FORMATS_GAMES_SUMMARIES_H_
