#ifndef CORE_GRAPHS_ROUTES_H_
#define CORE_GRAPHS_ROUTES_H_

#include <optional>
#include <vector>

#include "core/graphs/arcs.h"
#include "core/graphs/dag.h"

namespace saddle {

// The arcs that a path from the source to the target may use.
struct Routes {
  Arcs arcs;
  std::vector<int> edges;  // Each arc's edge in the graph.
  int source;
  int target;
};

// Returns the graph's routes from `source` to `target`. It leaves out arcs that
// plainly no simple path can use, so that a cycle among them does no harm.
// There are no arcs if the target cannot be reached.
Routes UsableRoutes(const Graph& graph, int source, int target);

// Returns the routes as a Dag whose elements are the graph's edges, or nothing
// if they have a cycle.
std::optional<Dag> ToDag(const Routes& routes);

}  // namespace saddle

#endif  // CORE_GRAPHS_ROUTES_H_
