#ifndef CORE_LIMITS_CONSTRAINED_H_
#define CORE_LIMITS_CONSTRAINED_H_

#include "core/capabilities/strategy_set.h"

namespace saddle {

// For a constrained set of cuts or of paths with cycles, whose points cannot be
// decomposed as others are: whole strategies that use no element more than
// `point` does. Empty for any other set.
Mixture WholeMixture(const StrategySet& constrained, In point);

}  // namespace saddle

#endif  // CORE_LIMITS_CONSTRAINED_H_
