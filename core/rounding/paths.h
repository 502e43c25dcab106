// From a unit flow to the paths that it is a mixture of.
#ifndef CORE_ROUNDING_PATHS_H_
#define CORE_ROUNDING_PATHS_H_

#include "core/capabilities/strategy_set.h"
#include "core/capabilities/vertex_pool.h"
#include "core/graphs/routes.h"

namespace saddle {

// Returns weights over `pool` for simple paths that together use no arc more
// than `flow` does. The flow's cycles are discarded.
Vector PeelPaths(const Routes& routes, In flow, VertexPool& pool);

// Returns a function that takes every cycle out of a flow, which leaves a
// mixture of simple paths. `routes` must outlive the function.
std::function<void(Out flow)> NewCycleCanceller(const Routes& routes,
                                                int num_edges);

// Returns a rounder that draws a path by a random walk. The walk leaves each
// node by an arc in proportion to that arc's element in `point`, which is a
// unit flow. `dag` must outlive the rounder.
Rounder NewWalkRounder(const Dag& dag, In point);

}  // namespace saddle

#endif  // CORE_ROUNDING_PATHS_H_
