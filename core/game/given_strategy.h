// Strategies that a caller gives, to be scored or to start a solve from.
#ifndef CORE_GAME_GIVEN_STRATEGY_H_
#define CORE_GAME_GIVEN_STRATEGY_H_

#include "core/game/certificate.h"

namespace saddle {

// Returns OK if `marginals` are a point of the set, and otherwise an error that
// says which constraint they break.
absl::Status CheckPlan(const StrategySet& set, In marginals);

// Checks player p's start, and offers it to the certificate.
absl::Status OfferStart(const Problem& problem, int p, const Strategy& start,
                        Certificate& certificate);

// Runs `test` on each pure strategy of `mixture`, in a set of `size` elements.
// Returns the first breach, or nothing if all pass. For a costly set this is
// far quicker than testing their mean.
std::optional<Breach> BreachOfParts(const Mixture& mixture,
                                    const MembershipTest& test, int size);

}  // namespace saddle

#endif  // CORE_GAME_GIVEN_STRATEGY_H_
