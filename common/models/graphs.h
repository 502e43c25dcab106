// A network as a game's graph, in its file's names.
#ifndef COMMON_MODELS_GRAPHS_H_
#define COMMON_MODELS_GRAPHS_H_

#include <optional>
#include <string>

#include "common/formats/graphs/network.h"
#include "common/models/question.h"
#include "saddle/v1/game.pb.h"

namespace saddle::models {

// With labels, and with coordinates if most vertices have them. A map also
// keeps its roads' shapes and properties.
v1::Graph ToGraph(const formats::Network& network);

// By the name that Saddle shows, then the file's name or id, then in any case.
absl::StatusOr<int> FindVertex(const formats::Network& network,
                               const v1::Graph& graph, const char* option,
                               const std::string& wanted);

// The same, or else by coordinates such as "8.44,59.49", with a note.
absl::StatusOr<int> FindPlace(Question& question,
                              const formats::Network& network,
                              const v1::Graph& graph, const char* option,
                              const std::string& wanted);

// `count` of the graph's edges. `option` is where the count came from.
absl::StatusOr<v1::StrategySet> PicksOfEdges(const char* option, int count,
                                             const v1::Graph& graph);

}  // namespace saddle::models

#endif  // COMMON_MODELS_GRAPHS_H_
