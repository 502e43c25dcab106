#ifndef CORE_ROUNDING_CYCLE_ROUNDING_H_
#define CORE_ROUNDING_CYCLE_ROUNDING_H_

#include "core/capabilities/strategy_set.h"
#include "core/graphs/arcs.h"

namespace saddle {

// Dependent rounding (Gandhi, Khuller, Parthasarathy and Srinivasan) of a flow
// between 0 and 1 with whole supplies. The fractional arcs always hold a cycle.
// Pushing around it, one way or the other with the odds that keep the mean,
// makes one of them whole. `arcs` must outlive the rounder.
Rounder NewCycleRounder(const Arcs& arcs, In flow);

}  // namespace saddle

#endif  // CORE_ROUNDING_CYCLE_ROUNDING_H_
