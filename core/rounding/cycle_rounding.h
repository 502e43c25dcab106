#ifndef CORE_ROUNDING_CYCLE_ROUNDING_H_
#define CORE_ROUNDING_CYCLE_ROUNDING_H_

#include "core/capabilities/strategy_set.h"
#include "core/graphs/arcs.h"

namespace saddle {

// Returns a rounder that draws 0/1 flows with the mean `flow`, by dependent
// rounding (Gandhi, Khuller, Parthasarathy and Srinivasan). The flow must be
// between 0 and 1, with integer supplies. Its fractional arcs then always hold
// a cycle. Pushing around that cycle, one way or the other with the odds that
// keep the mean, makes one of them integral. `arcs` must outlive the rounder.
Rounder NewCycleRounder(const Arcs& arcs, In flow);

}  // namespace saddle

#endif  // CORE_ROUNDING_CYCLE_ROUNDING_H_
