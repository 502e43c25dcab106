#ifndef CORE_WALKS_TEAM_SEARCH_H_
#define CORE_WALKS_TEAM_SEARCH_H_

#include "core/walks/walk_rules.h"

namespace saddle {

// Searches for the cheapest team of walks with about `effort` units of work, as
// a Searcher does. The costs must be 0 on the positions, and 0 or less on the
// attacks. `attack_costs` has only the attacks' costs.
Findings SearchTeams(const WalkRules& rules, In attack_costs, double effort);

}  // namespace saddle

#endif  // CORE_WALKS_TEAM_SEARCH_H_
