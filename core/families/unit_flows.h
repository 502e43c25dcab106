// The sets whose strategies are the 0/1 flows with given supplies: bipartite
// matchings and degree subgraphs, cycle covers and circulations.
#ifndef CORE_FAMILIES_UNIT_FLOWS_H_
#define CORE_FAMILIES_UNIT_FLOWS_H_

#include <vector>

#include "core/graphs/solvers.h"
#include "saddle/game.h"

namespace saddle {

// The elements are the arcs. Null if there is no such flow.
Set MakeUnitFlows(Arcs arcs, std::vector<int> supplies);

// For arcs that point from one side to the other, and a degree for each vertex.
Set MakeDegreeSubgraphs(Arcs left_to_right, std::vector<int> degrees);

}  // namespace saddle

#endif  // CORE_FAMILIES_UNIT_FLOWS_H_
