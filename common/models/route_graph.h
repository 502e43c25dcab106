// From a network with several starts and ends to one graph of paths.
#ifndef COMMON_MODELS_ROUTE_GRAPH_H_
#define COMMON_MODELS_ROUTE_GRAPH_H_

#include <vector>

#include "absl/status/status.h"
#include "saddle/v1/game.pb.h"

namespace saddle::models {

// Makes the row player's set from `layout`, which has its graph, starts and
// ends, and fills in its row_edges. All starts become one vertex, and so do all
// ends. Each of `layout.column_vertices` becomes two with an arc between them,
// and those arcs come last.
//
// If a route `passes_ends`, they stay apart. Each then has an edge to a new
// target, and those edges follow the roads, in the order of the ends.
v1::StrategySet RoutesOn(v1::Layout& layout, bool passes_ends);

// Says in the network's own names if there is no route.
absl::Status CheckConnected(const v1::Layout& layout);

}  // namespace saddle::models

#endif  // COMMON_MODELS_ROUTE_GRAPH_H_
