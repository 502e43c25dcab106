// Draws of pure strategies whose mean is a given point.
#ifndef CORE_ROUNDING_DRAWS_H_
#define CORE_ROUNDING_DRAWS_H_

#include "absl/functional/function_ref.h"
#include "core/capabilities/strategy_set.h"
#include "saddle/solver.h"

namespace saddle {

using TakeVertex = absl::FunctionRef<void(In vertex)>;

// A sequence of vertices whose weighted mean tends to a point of the set
// (Welling, "Herding dynamical weights to learn"). Each is the best response to
// how far those before it have overshot the point. Vertex t weighs t, and the
// error falls about as 1/t.
class Herd {
 public:
  // The set and the point must outlive it.
  Herd(const StrategySet& set, In point);

  // Returns the next vertex, which is valid until the call after.
  In Next();
  // Returns the largest difference between the mean so far and the point.
  double Error() const;

 private:
  Responder respond_;
  In point_;
  Vector overshoot_;
  Vector vertex_;
  int steps_ = 0;
};

Rounder NewMixtureRounder(Mixture mixture, int size);

// For a set whose best response takes any costs: its own rounder, or else one
// from an exact decomposition. Empty if that would be too large.
Rounder NewExactRounder(const StrategySet& set, In point);

// Makes `count` independent draws by `rounder`, or by herding if that is empty.
// Returns the largest difference between the mean of a draw and `point`.
double DrawWithMean(const StrategySet& set, In point, const Rounder& rounder,
                    int count, Random& random, TakeVertex take);

// How Sampler draws a strategy. `opponent` may be null. It may take the
// strategy's mixture.
Rounder ChooseRounder(const StrategySet& set, Strategy& strategy,
                      const StrategySet* opponent);

}  // namespace saddle

#endif  // CORE_ROUNDING_DRAWS_H_
