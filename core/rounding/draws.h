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
  // `set` and `point` must outlive this object.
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

// Returns a rounder that draws the strategies of `mixture` by their
// probabilities. `size` is the set's number of elements.
Rounder NewMixtureRounder(Mixture mixture, int size);

// Returns the set's own rounder for `point`, or else one that draws from an
// exact decomposition of it. The rounder is empty if that decomposition would
// be too large. The set's best response must accept costs of either sign.
Rounder NewExactRounder(const StrategySet& set, In point);

// Makes `count` independent draws by `rounder`, or by herding if that is empty,
// and passes each to `take`. Returns the largest difference between an
// element's expected amount and its entry in `point`.
double DrawWithMean(const StrategySet& set, In point, const Rounder& rounder,
                    int count, Random& random, TakeVertex take);

// Returns the rounder with which Sampler draws from `strategy`, which is empty
// if it must herd. `opponent` may be null. The mixture may be moved out of
// `strategy`.
Rounder ChooseRounder(const StrategySet& set, Strategy& strategy,
                      const StrategySet* opponent);

}  // namespace saddle

#endif  // CORE_ROUNDING_DRAWS_H_
