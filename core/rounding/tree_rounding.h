#ifndef CORE_ROUNDING_TREE_ROUNDING_H_
#define CORE_ROUNDING_TREE_ROUNDING_H_

#include "core/capabilities/strategy_set.h"
#include "core/graphs/block_graph.h"

namespace saddle {

// Returns a rounder that draws spanning forests whose mean is exactly `point`.
// The rounder is empty if the point falls short of the spanning forest
// polytope. `graph` must outlive it.
Rounder NewTreeRounder(const BlockGraph& graph, In point);

}  // namespace saddle

#endif  // CORE_ROUNDING_TREE_ROUNDING_H_
