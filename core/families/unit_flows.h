// The sets whose strategies are the 0/1 flows with given supplies: bipartite
// matchings and degree subgraphs, cycle covers and circulations.
#ifndef CORE_FAMILIES_UNIT_FLOWS_H_
#define CORE_FAMILIES_UNIT_FLOWS_H_

#include <vector>

#include "core/graphs/solvers.h"
#include "saddle/game.h"

namespace saddle {

// Returns the set of 0/1 flows with these supplies, whose elements are the
// arcs. Returns null if there is no such flow.
Set MakeUnitFlows(Arcs arcs, std::vector<int> supplies);

// Returns the set of subgraphs in which each vertex v has degrees[v] arcs, or
// null if there is none. Every arc must point from the left side of a bipartite
// graph to the right.
Set MakeDegreeSubgraphs(Arcs left_to_right, std::vector<int> degrees);

}  // namespace saddle

#endif  // CORE_FAMILIES_UNIT_FLOWS_H_
