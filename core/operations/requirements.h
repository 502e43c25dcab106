// Checks that a set has the capability that a call or an engine needs.
#ifndef CORE_OPERATIONS_REQUIREMENTS_H_
#define CORE_OPERATIONS_REQUIREMENTS_H_

#include "absl/status/status.h"
#include "core/sets/strategy_set.h"
#include "saddle/operations.h"

namespace saddle {

inline constexpr int kMaxOracleSamples = 1'000'000;

bool Projects(const StrategySet& set, MirrorMap map);

// These name the field "set".
absl::Status CheckProjects(const Set& set, MirrorMap map);
absl::Status CheckCounts(const Set& set);

// `values`, named `field`, has one finite number for each element.
absl::Status CheckPoint(const Set& set, absl::string_view field, In values,
                        double limit = kMaxMagnitude);

}  // namespace saddle

#endif  // CORE_OPERATIONS_REQUIREMENTS_H_
