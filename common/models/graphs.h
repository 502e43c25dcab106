// A network as a game's graph, in its file's names.
#ifndef COMMON_MODELS_GRAPHS_H_
#define COMMON_MODELS_GRAPHS_H_

#include <optional>
#include <string>
#include <vector>

#include "common/formats/graphs/network.h"
#include "common/models/question.h"
#include "saddle/v1/game.pb.h"

namespace saddle::models {

// Returns the network as a graph with labels, and with coordinates if most
// vertices have them. A map also keeps its roads' shapes and properties.
v1::Graph ToGraph(const formats::Network& network);

// Returns the vertices whose label is `wanted`. Failing that it tries the
// file's names, then its ids, then the names in any letter case.
std::vector<int> VerticesCalled(const formats::Network& network,
                                const v1::Graph& graph,
                                const std::string& wanted);

// Returns the set that picks `count` of the graph's edges. An error names
// `option`, which gave the count.
absl::StatusOr<v1::StrategySet> PicksOfEdges(const char* option, int count,
                                             const v1::Graph& graph);

}  // namespace saddle::models

#endif  // COMMON_MODELS_GRAPHS_H_
