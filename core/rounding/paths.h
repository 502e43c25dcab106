// From a unit flow to the paths that it is a mixture of.
#ifndef CORE_ROUNDING_PATHS_H_
#define CORE_ROUNDING_PATHS_H_

#include "core/capabilities/strategy_set.h"
#include "core/capabilities/vertex_pool.h"
#include "core/graphs/routes.h"

namespace saddle {

// Weights over `pool` of simple paths that together use no arc more than `flow`
// does. Its cycles are discarded.
Vector PeelPaths(const Routes& routes, In flow, VertexPool& pool);

// Takes every cycle out of a flow, which leaves a mixture of simple paths.
// `routes` must outlive the function.
std::function<void(Out flow)> NewCycleCanceller(const Routes& routes,
                                                int num_edges);

// A walk that leaves each node in proportion to `point`, which is a flow by
// element. `dag` must outlive the rounder.
Rounder NewWalkRounder(const Dag& dag, In point);

}  // namespace saddle

#endif  // CORE_ROUNDING_PATHS_H_
