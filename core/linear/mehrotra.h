// Mehrotra's predictor-corrector ("On the implementation of a primal-dual
// interior point method"), with Gondzio's correctors ("Multiple centrality
// corrections in a primal-dual method for linear programming").
//
// It knows a problem only as pairs of positive numbers x and s, whose products
// must all reach 0. A subclass holds the rest, and solves Newton's equations.
#ifndef CORE_LINEAR_MEHROTRA_H_
#define CORE_LINEAR_MEHROTRA_H_

#include <array>

#include "core/base/kernels.h"
#include "saddle/game.h"

namespace saddle {

class Mehrotra {
 public:
  virtual ~Mehrotra() = default;

 protected:
  // The variables fall into two groups, and each takes a step of its own
  // length.
  using Lengths = std::array<double, 2>;

  struct Direction {
    Vector targets;  // What it aims to make each x·s.
    Vector dx;
    Vector ds;
    Vector rest;  // The changes to the subclass's other variables.
    // How far it can be followed before an x or an s is 0, up to 2.
    Lengths longest{};
  };

  // Each of up to `correctors` aims for a step that is longer by `reach`.
  Mehrotra(int correctors, double reach)
      : correctors_(correctors), reach_(reach) {}

  // Factors the equations at the present point.
  virtual void Factor() = 0;
  // Finds dx, ds and the rest from the targets.
  virtual void Solve(Direction& d) = 0;

  // One factorisation and several solves. The subclass then follows the result.
  Direction& ChooseDirection();
  // Solve(), and then the longest steps.
  void Complete(Direction& d);

  Vector x_;
  Vector s_;
  // Before this pair, x is of the first group and s of the second. From it on,
  // it is the other way round.
  int split_ = 0;
  // Each pair's share of the sum of x·s on the central path. Empty for equal.
  Vector weights_;

 private:
  // Calls visit(first, end, group of x) on ranges of pairs, and joins the
  // results.
  template <class Visit, class Join>
  auto OverPairs(Visit visit, Join join) const;
  // The sum of x·s after steps of these lengths.
  double GapAfter(const Direction& d, Lengths lengths) const;
  // Aims `trial_` for products near `aim` after a longer step than `best_`'s.
  void AimCorrector(double aim);
  double WeightOf(int k) const {
    return weights_.empty() ? 1.0 / Size(x_) : weights_[k];
  }

  int correctors_;
  double reach_;
  Direction best_;
  Direction trial_;
};

}  // namespace saddle

#endif  // CORE_LINEAR_MEHROTRA_H_
