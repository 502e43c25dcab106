// Checks that a set has the capability that a call or an engine needs.
#ifndef CORE_CAPABILITIES_REQUIREMENTS_H_
#define CORE_CAPABILITIES_REQUIREMENTS_H_

#include "absl/status/status.h"
#include "core/capabilities/strategy_set.h"
#include "saddle/operations.h"

namespace saddle {

inline constexpr int kMaxOracleSamples = 1'000'000;

// These name the field "set".
absl::Status CheckPresent(const Set& set);
// For the entropy, no amount may be negative either.
absl::Status CheckPolymatroid(const Set& set, MirrorMap map);
absl::Status CheckCounts(const Set& set);

// `values`, named `field`, has one finite number for each element.
absl::Status CheckPoint(const Set& set, absl::string_view field, In values,
                        double limit = kMaxMagnitude);

// Its strategies name elements of the set, and have positive probabilities.
absl::Status CheckMixture(const Set& set, const Mixture& mixture);

// The field "point" is within 1e-8 of `nearest`, which is in the set.
absl::Status CheckNear(const Set& set, In point, In nearest);

// `count` draws with these marginals stay within kMaxSampledElements.
absl::Status CheckDraws(absl::string_view field, int count,
                        const StrategySet& set, In marginals);

}  // namespace saddle

#endif  // CORE_CAPABILITIES_REQUIREMENTS_H_
