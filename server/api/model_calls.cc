#include "server/api/model_calls.h"

#include <utility>

#include "saddle/operations.h"
#include "server/api/plans.h"
#include "server/messages/fields.h"
#include "server/messages/footprint.h"
#include "server/messages/to_core.h"
#include "server/models/templates.h"
#include "server/sessions/sessions.h"

namespace saddle::server {

absl::StatusOr<v1::InspectModelResponse> AnswerInspect(
    Work& work, const v1::InspectModelRequest& request) {
  work.Compute();
  return models::Inspect(request.model(), ReadingLimitsOf(work));
}

absl::StatusOr<v1::EvaluateResponse> AnswerEvaluate(
    Work& work, v1::EvaluateRequest& request) {
  if (request.has_game() == request.has_model())
    return Invalid("game and model are both set, or neither. Give one.");
  const bool row = request.player() == v1::PLAYER_ROW;
  if (!row && request.player() != v1::PLAYER_COLUMN)
    return Invalid("player is ", request.player(),
                   ". Use PLAYER_ROW or PLAYER_COLUMN.");
  if (request.has_model()) {
    ASSIGN_OR_RETURN(v1::PoseModelResponse posed,
                     PoseModel(work, request.model()));
    request.set_allocated_game(posed.release_game());
  }
  RETURN_IF_ERROR(work.Reserve(2 * BytesToValidate(request.game())));
  work.Compute();
  ASSIGN_OR_RETURN(Game game, ToGame(request.game()));
  ASSIGN_OR_RETURN(
      const Evaluation found,
      Evaluate(std::move(game), row ? Player::kRow : Player::kColumn,
               {Copied(request.strategy().marginals()),
                ToMixture(request.strategy().mixture())}));
  Plans replies;
  RETURN_IF_ERROR(
      AddPlans(work, {found.best_reply}, request.game(), row ? 1 : 0, replies));
  v1::EvaluateResponse response;
  response.set_guarantee(found.guarantee);
  *response.mutable_best_reply() = std::move(replies[0]);
  return response;
}

}  // namespace saddle::server
