#ifndef CORE_ENGINES_INTERACTION_H_
#define CORE_ENGINES_INTERACTION_H_

#include "core/game/problem.h"

namespace saddle {

// How much one player's choice can change what the other's choices cost, which
// is what limits the step when both learn. It is about (x - x')'·L·(y - y'), so
// no payoff that is added whatever one player does can change it.
struct Interaction {
  double payoff = 0;  // A quarter of the largest |(x - x')'·L·(y - y')|.
  double norm = 0;  // The largest ratio of that product to ‖x - x'‖·‖y - y'‖.
};

// Returns an estimate from a few alternating best responses. It may be too low,
// since the true maxima are NP-hard to find.
Interaction EstimateInteraction(const Problem& problem);

}  // namespace saddle

#endif  // CORE_ENGINES_INTERACTION_H_
