#ifndef CORE_LIMITS_CONSTRAINED_H_
#define CORE_LIMITS_CONSTRAINED_H_

#include "core/capabilities/strategy_set.h"

namespace saddle {

// Returns a mixture of pure strategies that uses no element more than `point`
// does. It serves a constrained set of cuts or of paths with cycles, whose
// points cannot be decomposed as others are. For any other set it returns an
// empty mixture.
Mixture PureMixtureWithin(const StrategySet& constrained, In point);

}  // namespace saddle

#endif  // CORE_LIMITS_CONSTRAINED_H_
