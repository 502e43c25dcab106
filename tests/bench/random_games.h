// The games of the sweeps: two sets under a random loss.
#ifndef TESTS_BENCH_RANDOM_GAMES_H_
#define TESTS_BENCH_RANDOM_GAMES_H_

#include <algorithm>
#include <array>
#include <optional>

#include "core/base/random.h"
#include "core/capabilities/strategy_set.h"
#include "saddle/game.h"

namespace saddle {

enum LossKind { kDenseLoss, kSparseLoss, kDiagonalLoss };
inline constexpr std::array kLossNames{"dense", "sparse", "diagonal"};

// A diagonal loss between sets of different sizes leaves some elements out.
inline Matrix RandomLoss(LossKind kind, int rows, int cols, Random& random) {
  Matrix loss = kind == kDenseLoss ? Matrix::Dense(rows, cols, {})
                                   : Matrix::Sparse(rows, cols, {}, {}, {});
  const int count = kind == kDenseLoss    ? rows * cols
                    : kind == kSparseLoss ? 5 * std::max(rows, cols)
                                          : std::min(rows, cols);
  for (int i = 0; i < count; ++i) {
    loss.values.push_back(0.1 + random.Uniform());
    if (kind == kDenseLoss) continue;
    loss.row_indices.push_back(kind == kSparseLoss ? random.Below(rows) : i);
    loss.col_indices.push_back(kind == kSparseLoss ? random.Below(cols) : i);
  }
  return kind == kDiagonalLoss && rows == cols ? Matrix::Diagonal(loss.values)
                                               : loss;
}

// The loss is positive, so a set that needs nonnegative costs must be the
// minimiser's. There is no such game if both sets need them.
inline std::optional<Game> RandomGame(const Set& row, const Set& column,
                                      LossKind kind, Random& random) {
  Game game{row, column};
  game.row_maximizes = column->traits().needs_nonnegative_costs;
  if (game.row_maximizes && row->traits().needs_nonnegative_costs)
    return std::nullopt;
  game.loss = RandomLoss(kind, row->size(), column->size(), random);
  return game;
}

}  // namespace saddle

#endif  // TESTS_BENCH_RANDOM_GAMES_H_
