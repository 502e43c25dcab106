// Checks that a set has the capability that a call or an engine needs.
#ifndef CORE_CAPABILITIES_REQUIREMENTS_H_
#define CORE_CAPABILITIES_REQUIREMENTS_H_

#include "absl/status/status.h"
#include "core/capabilities/strategy_set.h"
#include "saddle/operations.h"

namespace saddle {

inline constexpr int kMaxOracleSamples = 1'000'000;

// Checks that `set` is not null. An error from this or the next two checks
// names the field "set".
absl::Status CheckPresent(const Set& set);
// Checks that `set` is a polymatroid's base polytope and, for the entropy map,
// that it has no negative amounts.
absl::Status CheckPolymatroid(const Set& set, MirrorMap map);
// Checks that `set` has a counting oracle.
absl::Status CheckCounts(const Set& set);

// Checks that `values` has one number for each element, each at most `limit` in
// magnitude. An error names `field`.
absl::Status CheckPoint(const Set& set, absl::string_view field, In values,
                        double limit = kMaxMagnitude);

// Checks that the mixture's strategies name elements of the set, and have
// positive probabilities.
absl::Status CheckMixture(const Set& set, const Mixture& mixture);

// Checks that `point` is within about 1e-8 of `nearest`, which is in the set.
// An error names the field "point".
absl::Status CheckNear(const Set& set, In point, In nearest);

// Checks that `count` draws with these marginals would list at most about
// kMaxSampledElements elements.
absl::Status CheckDraws(absl::string_view field, int count,
                        const StrategySet& set, In marginals);

}  // namespace saddle

#endif  // CORE_CAPABILITIES_REQUIREMENTS_H_
