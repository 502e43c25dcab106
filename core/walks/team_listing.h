#ifndef CORE_WALKS_TEAM_LISTING_H_
#define CORE_WALKS_TEAM_LISTING_H_

#include <optional>

#include "core/linear/integer_program.h"
#include "core/walks/walk_rules.h"

namespace saddle {

// Finds the cheapest team of walks by trying each, and so needs no tolerance.
// Returns nothing if there are too many teams.
std::optional<Findings> ListTeams(const WalkRules& rules, In cost);

}  // namespace saddle

#endif  // CORE_WALKS_TEAM_LISTING_H_
