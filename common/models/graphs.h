// A network as a game's graph, in its file's names.
#ifndef COMMON_MODELS_GRAPHS_H_
#define COMMON_MODELS_GRAPHS_H_

#include <optional>
#include <string>

#include "common/formats/graphs/network.h"
#include "common/models/question.h"
#include "saddle/v1/game.pb.h"

namespace saddle::models {

// Returns the network as a graph with labels, and with coordinates if most
// vertices have them. A map also keeps its roads' shapes and properties.
v1::Graph ToGraph(const formats::Network& network);

// Returns the vertex whose label is `wanted`. Failing that it tries the file's
// names, then its ids, then the names in any letter case. An error names
// `option`.
absl::StatusOr<int> FindVertex(const formats::Network& network,
                               const v1::Graph& graph, const char* option,
                               const std::string& wanted);

// Does the same, but also takes coordinates such as "8.44,59.49" for the
// nearest vertex, with a note.
absl::StatusOr<int> FindPlace(Question& question,
                              const formats::Network& network,
                              const v1::Graph& graph, const char* option,
                              const std::string& wanted);

// Returns the set that picks `count` of the graph's edges. An error names
// `option`, which gave the count.
absl::StatusOr<v1::StrategySet> PicksOfEdges(const char* option, int count,
                                             const v1::Graph& graph);

}  // namespace saddle::models

#endif  // COMMON_MODELS_GRAPHS_H_
