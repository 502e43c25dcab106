// The linear algebra of a Newton step on the smoothed equilibrium. With Σ_p the
// derivative of p's smoother, it solves, for both p and q = 1 - p,
//
//   d_p + s·Coupling(p, Σ_q·d_q) = b_p.
//
// Settled elements are dropped, and Σ_p = F_p·F_p' has only as many columns as
// p's face has dimensions. With a_p = F_p'·d_p and M = s·F_p'·Coupling(p, F_q),
// what remains is (I + M·M')·a_p = F_p'·b_p - M·F_q'·b_q, for the smaller side.
#ifndef CORE_METHODS_NEWTON_SYSTEM_H_
#define CORE_METHODS_NEWTON_SYSTEM_H_

#include <array>

#include "core/game/engine.h"
#include "core/linear/blas.h"

namespace saddle {

using VectorPair = std::array<Vector, 2>;

class NewtonSystem {
 public:
  // The most elements of a player whose marginals may be fractional, which
  // means not settled at 0 or 1. This bounds the memory, and the time between
  // checks for an interruption.
  static constexpr int kMaxFractional = 2500;

  // Whether the game is small enough, and both its smoothers have derivatives.
  static bool Serves(Survey& survey);

  explicit NewtonSystem(Arena& arena);

  // Factors the system at `scores` and `points`, which must be the smoothers'
  // last evaluation. Returns false if too many marginals are fractional, or
  // rounding has spoilt the system.
  bool Factor(const VectorPair& scores, const VectorPair& points, double s);
  // Solves the system above, and overwrites `b` with the solution d.
  void Solve(VectorPair& b);

 private:
  struct Side {
    Differentiator differentiate;
    Covariance covariance;
    Vector storage;
    View<double> factor;
  };

  // Sets `out` to Coupling(small_, columns), on the fractional elements only.
  void Couple(View<double> columns, View<double> out);
  void GatherCoupling();

  Arena& arena_;
  MemoryCharge memory_{arena_.memory};
  const Problem& problem_;
  std::array<Side, 2> sides_;
  double s_ = 0;
  int small_ = 0;          // The player whose factor has fewer columns.
  View<double> coupling_;  // Only for a dense loss.
  View<double> m_;
  View<double> gram_;
  // The storage behind the views above, and those in Factor().
  Vector coupling_entries_;
  Vector coupled_entries_;
  Vector m_entries_;
  Vector gram_entries_;
  Vector second_gram_entries_;
};

}  // namespace saddle

#endif  // CORE_METHODS_NEWTON_SYSTEM_H_
