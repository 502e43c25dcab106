// The short texts that summaries and tables are made of. Player 0 is the row
// player.
#ifndef COMMON_ANSWERS_WORDING_H_
#define COMMON_ANSWERS_WORDING_H_

#include <string>
#include <vector>

#include "saddle/v1/answer.pb.h"

namespace saddle::answers {

// Returns the player whom `chosen` names, or else the report's planner, or else
// the row player.
int PlannerOf(const v1::Report& report,
              v1::Player chosen = v1::PLAYER_UNSPECIFIED);
// Returns "row" or "column".
inline const char* PlayerKey(int p) { return p == 0 ? "row" : "column"; }
// Returns player p's name, as in "smuggler" or "row player".
std::string PlayerName(const v1::Report& report, int p);
// Returns that name as a sentence has it: with "the", unless it is a proper
// name.
std::string PlayerText(const v1::Report& report, int p);
// Returns what one plan is called, such as "day".
std::string PlanWord(const v1::Report& report);

// These return words such as "converged", "time limit" or "running".
std::string StatusText(v1::Status status);
std::string StatusText(const v1::Session& session);
// Returns the gap between the bounds on the value, with two digits.
std::string GapText(const v1::Figures& figures);
// These return the total regret of the players who learn, and the total of
// their regret bounds. Each is empty if the round has none.
std::string RegretText(const v1::Round& round);
std::string RegretBoundText(const v1::Round& round);

// Returns a plan in words: a named line for each of its walks, or else one line
// with its route or its labels.
std::vector<v1::Fact> PlanLines(const v1::PureStrategy& plan);

v1::Fact MakeFact(const std::string& name, const std::string& text);

}  // namespace saddle::answers

#endif  // COMMON_ANSWERS_WORDING_H_
