// Strategies that a caller gives, to be scored or to start a solve from.
#ifndef CORE_GAME_GIVEN_STRATEGY_H_
#define CORE_GAME_GIVEN_STRATEGY_H_

#include "core/game/certificate.h"

namespace saddle {

// Whether `marginals` are a point of the set. The error says what they break.
absl::Status CheckPlan(const StrategySet& set, In marginals);

// Checks player p's start, and offers it to the certificate.
absl::Status OfferStart(const Problem& problem, int p, const Strategy& start,
                        Certificate& certificate);

// What `test` says of the first pure strategy that fails it. For a costly set
// this is far quicker than testing their mean.
std::optional<Breach> BreachOfParts(const Mixture& mixture,
                                    const MembershipTest& test, int size);

}  // namespace saddle

#endif  // CORE_GAME_GIVEN_STRATEGY_H_
