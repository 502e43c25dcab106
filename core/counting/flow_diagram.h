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

// A Dag whose paths are the 0/1 flows with the given supplies, of which there
// must be one. Arcs are decided in turn, and a node is what the vertices with
// both decided and undecided arcs still have to send. So a long, narrow graph
// stays small too. Absent if it would pass `max_arcs`.
std::optional<Dag> FlowDiagram(const Arcs& arcs,
                               const std::vector<int>& supplies, int max_arcs);

}  // namespace saddle

#endif  // CORE_COUNTING_FLOW_DIAGRAM_H_
