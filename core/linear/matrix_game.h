#ifndef CORE_LINEAR_MATRIX_GAME_H_
#define CORE_LINEAR_MATRIX_GAME_H_

#include <vector>

#include "saddle/game.h"

namespace saddle {

// Returns weights in proportion to an optimal strategy for the player who picks
// i and pays losses[i][j], by a dense simplex method. Rounding errors can spoil
// them if the entries differ by many orders of magnitude, so the caller must
// check them.
Vector SolveMatrixGame(const std::vector<Vector>& losses);

// Acts as SolveMatrixGame() does, but computes with 62 digits. It is slow, but
// it copes with entries that differ by twenty orders of magnitude, which no
// solver in doubles does.
Vector SolveMatrixGamePrecisely(const std::vector<Vector>& losses);

}  // namespace saddle

#endif  // CORE_LINEAR_MATRIX_GAME_H_
