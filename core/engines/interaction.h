#ifndef CORE_ENGINES_INTERACTION_H_
#define CORE_ENGINES_INTERACTION_H_

#include "core/game/problem.h"

namespace saddle {

// How much one player's choice can change what the other's choices cost, which
// is what limits the step when both learn. It is about (x - x')'·L·(y - y'), so
// no payoff that is added whatever one player does can change it.
struct Interaction {
  double payoff = 0;  // A quarter of that, at its largest.
  double norm = 0;    // That over the lengths of the two differences.
};

// The largest is NP-hard to find. This takes a few turns of best responses, and
// so may fall short.
Interaction EstimateInteraction(const Problem& problem);

}  // namespace saddle

#endif  // CORE_ENGINES_INTERACTION_H_
