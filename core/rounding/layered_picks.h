#ifndef CORE_ROUNDING_LAYERED_PICKS_H_
#define CORE_ROUNDING_LAYERED_PICKS_H_

#include "core/capabilities/strategy_set.h"
#include "core/graphs/routes.h"

namespace saddle {

// Returns a rounder that draws k edges with the chances `point`, so that edges
// which one route can meet are seldom drawn together. Two checkpoints that
// could stand on either of two cuts then both stand on the same one, and no
// route slips between them. The rounder is empty if k is under 2, or too few
// edges have a chance.
Rounder NewLayeredRounder(const Routes& routes, In point, int k);

}  // namespace saddle

#endif  // CORE_ROUNDING_LAYERED_PICKS_H_
