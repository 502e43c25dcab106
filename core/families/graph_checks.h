// Checks of the fields that the families on graphs share.
#ifndef CORE_FAMILIES_GRAPH_CHECKS_H_
#define CORE_FAMILIES_GRAPH_CHECKS_H_

#include "core/base/checks.h"

namespace saddle {

enum class Direction { kUndirected, kDirected, kEither };
// Checks the field named "graph".
absl::Status CheckGraph(const Graph& graph, Direction direction);
// Checks "graph", "source" and "target".
absl::Status CheckTerminals(const SetSpec& spec);

}  // namespace saddle

#endif  // CORE_FAMILIES_GRAPH_CHECKS_H_
