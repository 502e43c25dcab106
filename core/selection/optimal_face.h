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

  // The rest is for when it is found, and is about the scaled game. A strategy
  // of that, times the factors, is in proportion to one of the real game.
  In factors(int p) const { return factors_[p]; }
  In strategy(int p) const { return barrier_->strategy(p ^ first_); }
  In slack(int p) const { return barrier_->slack(p ^ first_); }
  bool IsUsed(int p, int i) const;
  // What each of p's strategies loses against the opponent's j.
  Vector LossesAgainst(int p, int j);

  void Transfer(Archive& archive);

 private:
  // An earlier iterate, with each strategy's weight over its slack.
  struct Mark {
    double gap = kInfinity;
    Vector ratios;
  };

  void Pose();
  // The largest scaled loss in each of each player's lines.
  std::array<Vector, 2> LineSizes();
  Mark MarkNow() const;
  // The scaled game's value, and what that says the real value is.
  std::pair<double, double> Values();

  const Problem& problem_;
  int first_;  // The barrier's rows are the player with fewer strategies.
  MemoryCharge memory_;
  WorkMeter meter_;
  double value_;  // What the row player is taken to lose.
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
