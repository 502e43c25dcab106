// Which strategies of a matrix game some optimum uses. The others are exactly
// those that do worse than the value against some optimum of the opponent's.
//
// An interior-point method ends inside the face of optimal strategies, and so
// shows both. Its precision follows the largest entry. But a game that is worth
// 0 keeps its face when a row or a column is multiplied by a positive factor.
// So the value is taken from every entry, and the lines are brought to one
// size.
#ifndef CORE_SELECTION_OPTIMAL_FACE_H_
#define CORE_SELECTION_OPTIMAL_FACE_H_

#include <array>
#include <optional>

#include "core/base/abort.h"
#include "core/game/engine.h"
#include "core/linear/matrix_barrier.h"

namespace saddle {

class OptimalFace {
 public:
  // The gap at which the interior point stops, where the largest entry is 1.
  static constexpr double kGap = 1e-13;

  // Both players must pick one item, and the certificate must be near optimal.
  explicit OptimalFace(Arena& arena);

  void Step();
  bool found() const { return found_; }

  // These require found(), and describe the scaled game. Multiplying a strategy
  // of that game by factors(p), entry by entry, gives a multiple of a strategy
  // of the real game.
  In factors(int p) const { return factors_[p]; }
  In strategy(int p) const { return barrier_->strategy(p ^ first_); }
  In slack(int p) const { return barrier_->slack(p ^ first_); }
  bool IsUsed(int p, int i) const;
  // Returns what each of p's strategies loses in the scaled game, against the
  // opponent's strategy j.
  Vector LossesAgainst(int p, int j);

  void Transfer(Archive& archive);

 private:
  // An earlier iterate, with each strategy's weight over its slack.
  struct Mark {
    double gap = kInfinity;
    Vector ratios;
  };

  // Subtracts `value_` from the entries, scales the rows and columns, and
  // starts the interior-point method on the result.
  void Pose();
  // Returns the largest absolute scaled loss in each row, and in each column.
  std::array<Vector, 2> LineSizes();
  Mark MarkNow() const;
  // Returns the scaled game's value, and the estimate of the real game's value
  // that follows from it.
  std::pair<double, double> Values();

  const Problem& problem_;
  // The player with fewer strategies, who has the rows of the barrier's matrix.
  int first_;
  MemoryCharge memory_;
  WorkMeter meter_;
  // The current estimate of the game's value, as the row player's loss.
  double value_;
  std::array<Vector, 2> factors_;
  bool is_scaled_ = false;  // Whether a player's factors differ.
  std::optional<MatrixBarrier> barrier_;
  std::array<Mark, 2> marks_;  // The older comes first.
  int steps_ = 0;
  int passes_ = 0;
  bool found_ = false;
};

}  // namespace saddle

#endif  // CORE_SELECTION_OPTIMAL_FACE_H_
