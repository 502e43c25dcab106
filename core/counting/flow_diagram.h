// Exact counting of 0/1 flows, which include bipartite matchings, by dynamic
// programming over subsets.
#ifndef CORE_COUNTING_FLOW_DIAGRAM_H_
#define CORE_COUNTING_FLOW_DIAGRAM_H_

#include <optional>
#include <vector>

#include "core/counting/dag_counter.h"
#include "core/graphs/solvers.h"

namespace saddle {

// Enough for the complete bipartite graph with 20 vertices a side.
inline constexpr int kMaxDiagramArcs = 11'000'000;

// Returns a Dag whose paths are the 0/1 flows with the given supplies, of which
// there must be at least one. Arcs are decided in turn, and a node records what
// the open vertices still have to send. A vertex is open while it has both
// decided and undecided arcs, so a long, narrow graph stays small too. Returns
// nothing if the Dag would have over `max_arcs` arcs, or too many vertices
// would be open at once.
std::optional<Dag> FlowDiagram(const Arcs& arcs,
                               const std::vector<int>& supplies, int max_arcs);

}  // namespace saddle

#endif  // CORE_COUNTING_FLOW_DIAGRAM_H_
