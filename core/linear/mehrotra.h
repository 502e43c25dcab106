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
    // The value that this direction aims for in each product x·s.
    Vector targets;
    Vector dx;
    Vector ds;
    Vector rest;  // The changes to the subclass's other variables.
    // The longest step that each group can take before an x or an s is 0, but
    // at most 2.
    Lengths longest{};
  };

  // A step tries up to `correctors` of Gondzio's correctors, each of which aims
  // for a step that is longer by `reach`.
  Mehrotra(int correctors, double reach)
      : correctors_(correctors), reach_(reach) {}

  // Factors the equations at the present point.
  virtual void Factor() = 0;
  // Finds dx, ds and the rest from the targets.
  virtual void Solve(Direction& d) = 0;

  // Returns the direction of the next step, after one factorisation and several
  // solves. The subclass then moves along it.
  Direction& ChooseDirection();
  // Calls Solve(d), and then fills in d.longest.
  void Complete(Direction& d);

  Vector x_;
  Vector s_;
  // In the pairs before this index, x belongs to the first group of variables
  // and s to the second. From this index on, it is the other way round.
  int split_ = 0;
  // Each pair's share of the sum of x·s on the central path. Empty for equal.
  Vector weights_;

 private:
  // Calls visit(first, end, group of x) on ranges of pairs, and joins the
  // results.
  template <class Visit, class Join>
  auto OverPairs(Visit visit, Join join) const;
  // Returns the sum of x·s after steps of these lengths along d.
  double GapAfter(const Direction& d, Lengths lengths) const;
  // Sets the targets of `trial_` so that, after a longer step than `best_`
  // allows, each product is near its share of `aim`.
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
