// Messages to core types. Core checks the mathematics and names the field; this
// checks what only the messages have, such as labels.
#ifndef SERVER_MESSAGES_TO_CORE_H_
#define SERVER_MESSAGES_TO_CORE_H_

#include <array>

#include "saddle/game.h"
#include "saddle/solver.h"
#include "saddle/v1/game.pb.h"
#include "saddle/v1/session.pb.h"

namespace saddle::server {

// `oracles` has each player's best response, for a set of the family `oracle`.
absl::StatusOr<Game> ToGame(const v1::Game& game,
                            const std::array<BestResponse, 2>& oracles = {});
SolveOptions ToOptions(const v1::Session& session, const v1::Start& start = {});
// Returns the player whose plans the option max_plans limits.
v1::Player PlannerOf(const v1::Session& session);
Mixture ToMixture(
    const google::protobuf::RepeatedPtrField<v1::PureStrategy>& strategies);

}  // namespace saddle::server

#endif  // SERVER_MESSAGES_TO_CORE_H_
