// Draws of pure strategies whose mean is a given point.
#ifndef CORE_ROUNDING_DRAWS_H_
#define CORE_ROUNDING_DRAWS_H_

#include "absl/functional/function_ref.h"
#include "core/capabilities/strategy_set.h"

namespace saddle {

using TakeVertex = absl::FunctionRef<void(In vertex)>;

// Each makes `count` independent draws, and returns the largest difference
// between the mean of a draw and `point`.

double DrawFromMixture(const Mixture& mixture, In point, int count,
                       Random& random, TakeVertex take);

// For a set whose best response takes any costs. Uses the set's own rounder, or
// else an exact decomposition, or else, if that would be too large, herding.
double DrawWithMean(const StrategySet& set, In point, int count, Random& random,
                    TakeVertex take);

}  // namespace saddle

#endif  // CORE_ROUNDING_DRAWS_H_
