// Rows and columns of a matrix that only sum up the others, and cells that may
// be no payoffs.
#ifndef COMMON_FORMATS_GAMES_MARGINS_H_
#define COMMON_FORMATS_GAMES_MARGINS_H_

#include <vector>

#include "common/formats/games/matchups.h"

namespace saddle::formats {

// Notes each, and refuses one whose name leaves no doubt.
absl::Status QuestionEntries(const Grid& grid,
                             const std::vector<double>& entries,
                             const Source& source);

}  // namespace saddle::formats

#endif  // COMMON_FORMATS_GAMES_MARGINS_H_
