#ifndef CORE_GAME_PROBLEM_H_
#define CORE_GAME_PROBLEM_H_

#include <array>
#include <memory>
#include <utility>

#include "core/capabilities/strategy_set.h"
#include "core/game/joint_payoff.h"
#include "core/linear/linear_map.h"
#include "saddle/game.h"

namespace saddle {

// A validated game, as the engines see it. Player 0 is the row and player 1 the
// column, and both minimise: against the opponent's point w, player p loses
//
//   z·Cost(p, w) - linear(1 - p)·w
//
// by playing z. The two losses add up to zero. Payoffs are in units of unit(),
// a power of two that brings the largest near 1, so engines need not fear
// overflow and the scaling adds no rounding. Thread-safe.
class Problem {
 public:
  static absl::StatusOr<std::unique_ptr<Problem>> Create(Game game);

  // Returns the payoff of a game that is not bilinear, in the user's units, or
  // null for a bilinear game. If there is one, the loss only describes the
  // game.
  const JointPayoff* joint() const { return joint_.get(); }
  void set_joint(std::unique_ptr<JointPayoff> joint) {
    joint_ = std::move(joint);
  }

  const StrategySet& set(int p) const { return *sets_[p]; }
  const Set& shared_set(int p) const { return sets_[p]; }
  int size(int p) const { return sets_[p]->size(); }
  const Vector& linear(int p) const { return linear_[p]; }
  // Coupling(p, w) is weight(p) times the loss matrix applied to w.
  const LinearMap& loss() const { return loss_; }
  double weight(int p) const { return p == 0 ? weight_ : -weight_; }
  double unit() const { return unit_; }
  bool row_maximizes() const { return weight_ < 0; }

  // Writes to `out` the part of p's costs that the opponent's point `w` causes.
  void Coupling(int p, In w, Out out) const;
  // Writes Coupling(p, w) + linear(p) to `out`.
  void Cost(int p, In w, Out out) const;
  // Each player's Cost() against the other's point. On a dense loss this is
  // quicker than two calls.
  void Costs(std::array<In, 2> points, std::array<Out, 2> costs) const;

  // For each element of p, a bound on |Coupling(p, w)| over the opponent's set.
  Vector CouplingBounds(int p) const;
  // The least, largest and median nonzero |entry| of the loss, in units.
  double least_entry() const { return loss_.least_entry() / unit_; }
  double max_entry() const { return loss_.max_entry() / unit_; }
  double median_entry() const { return loss_.median_entry() / unit_; }
  // Returns the product of the two sets' largest amounts, which is 1 for sets
  // of 0/1 vectors. An entry of the loss adds at most this multiple of itself
  // to a payoff.
  double amounts() const;

  // Returns the sum of the absolute values of the payoff's terms, when p plays
  // z and the opponent w. Rounding errors are in proportion to it.
  double Terms(int p, In z, In w) const;
  // Returns an upper bound on Terms(), without a product with the loss.
  double TermsBound(int p, In z, In w) const;

  // Throws Abort if p's set cannot take these costs. Create() has made sure of
  // that, unless the opponent's amounts are only a guess.
  void CheckCosts(int p, In cost) const;

  // A hash of the payoffs, by which a checkpoint knows its game.
  uint64_t Fingerprint() const;

 private:
  explicit Problem(Game game);
  absl::Status CheckCostsAreNotNegative(int p) const;

  std::array<Set, 2> sets_;
  LinearMap loss_;
  std::array<Vector, 2> linear_;
  std::unique_ptr<JointPayoff> joint_;
  double unit_ = 1;
  double weight_ = 1;
};

inline const char* PlayerName(int p) { return p == 0 ? "row" : "column"; }

}  // namespace saddle

#endif  // CORE_GAME_PROBLEM_H_
