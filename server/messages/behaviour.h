// Between a game tree's realisation plans and its chances by name.
#ifndef SERVER_MESSAGES_BEHAVIOUR_H_
#define SERVER_MESSAGES_BEHAVIOUR_H_

#include "absl/status/statusor.h"
#include "saddle/game.h"
#include "saddle/v1/session.pb.h"

namespace saddle::server {

// Says whether either player's set is a game tree.
bool HasTree(const v1::Session& session);
// Adds the players' behaviour and their avoided sets to a result that has its
// strategies. The game must be valid.
void ReportBehaviour(const v1::Game& game, v1::Result& result);

// Returns the realisation plan of `strategy.behaviour`. The set must be valid.
absl::StatusOr<Vector> PlanOfBehaviour(const v1::StrategySet& set,
                                       const v1::Strategy& strategy);

}  // namespace saddle::server

#endif  // SERVER_MESSAGES_BEHAVIOUR_H_
