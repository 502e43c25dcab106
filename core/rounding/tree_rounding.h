#ifndef CORE_ROUNDING_TREE_ROUNDING_H_
#define CORE_ROUNDING_TREE_ROUNDING_H_

#include "core/capabilities/strategy_set.h"
#include "core/graphs/block_graph.h"

namespace saddle {

// Exact draws of spanning forests whose mean is any point of the polytope.
// `graph` must outlive the rounder.
Rounder NewTreeRounder(const BlockGraph& graph, In point);

}  // namespace saddle

#endif  // CORE_ROUNDING_TREE_ROUNDING_H_
