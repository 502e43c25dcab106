// From a network with several starts and ends to one graph of paths.
#ifndef COMMON_MODELS_ROUTE_GRAPH_H_
#define COMMON_MODELS_ROUTE_GRAPH_H_

#include <vector>

#include "common/models/question.h"
#include "saddle/v1/game.pb.h"

namespace saddle::models {

// Returns the network's graph, with the starts and the ends that --from and
// --to name. It is an error if no route joins them.
absl::StatusOr<v1::Layout> RouteLayout(Question& question,
                                       const formats::Network& network);
// Returns, for each vertex, whether it is a start or an end.
std::vector<bool> Terminals(const v1::Layout& layout);

// Removes the links of each zone that is neither a start nor an end, since a
// route may not pass through a zone.
absl::Status CloseZones(Question& question, formats::Network& network);

// Makes the row player's set from `layout`, which has its graph, starts and
// ends, and fills in its row_edges. All starts become one vertex, and so do all
// ends. Each of `layout.column_vertices` becomes two with an arc between them,
// and those arcs come last.
//
// If a route `passes_ends`, they stay apart. Each then has an edge to a new
// target, and those edges follow the roads, in the order of the ends.
v1::StrategySet RoutesOn(v1::Layout& layout, bool passes_ends);

// Returns, for each vertex, whether a path of one edge or more leads to it from
// `starts`. `blocked` says of each edge whether the path must avoid it.
std::vector<bool> Reachable(const v1::Graph& graph, std::vector<int> starts,
                            const std::vector<bool>& blocked);

}  // namespace saddle::models

#endif  // COMMON_MODELS_ROUTE_GRAPH_H_
