#include "server/api/model_calls.h"

#include <utility>

#include "common/models/templates.h"
#include "common/views/family_view.h"
#include "saddle/operations.h"
#include "server/api/plans.h"
#include "server/messages/behaviour.h"
#include "server/messages/fields.h"
#include "server/messages/footprint.h"
#include "server/messages/to_core.h"
#include "server/sessions/sessions.h"

namespace saddle::server {
namespace {

// Returns bounds on the value, from a solve within the call's own time and
// memory.
absl::StatusOr<Interval> FindValue(Work& work, Game game) {
  SolveOptions options;
  options.time_limit_seconds =
      std::min(options.time_limit_seconds, work.limits().max_call_seconds / 2);
  ASSIGN_OR_RETURN(const auto solver, Solver::Create(std::move(game), options));
  RETURN_IF_ERROR(SolveWithin(work, *solver, [](const Round&) {}));
  const Result result = solver->result();
  return Interval{result.lower_bound, result.upper_bound};
}

}  // namespace

absl::StatusOr<Strategy> ToStrategy(const v1::StrategySet& set,
                                    const v1::Strategy& given) {
  // In a game tree, a player with nothing to choose gives nothing.
  const bool is_empty = given.marginals().empty() && given.mixture().empty();
  if (given.behaviour().empty() && !(is_empty && set.has_sequence_form()))
    return Strategy{Copied(given.marginals()), ToMixture(given.mixture())};
  ASSIGN_OR_RETURN(Vector plan, PlanOfBehaviour(set, given));
  return Strategy{std::move(plan)};
}

absl::Status SolveWithin(Work& work, Solver& solver,
                         absl::FunctionRef<void(const Round&)> on_round) {
  RETURN_IF_ERROR(work.Reserve(solver.EstimatedBytes()));
  solver.SetMemoryGate(
      [&work, reserved = solver.EstimatedBytes()](double bytes) mutable {
        RETURN_IF_ERROR(work.Reserve(bytes - reserved));
        reserved = bytes;
        return absl::OkStatus();
      });
  solver.AllowThreads(1);
  while (true) {
    ASSIGN_OR_RETURN(const Round* round, solver.Step());
    if (round == nullptr) return absl::OkStatus();
    on_round(*round);
  }
}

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
  for (int k = 0; k < request.strategy().mixture_size(); ++k) {
    v1::PureStrategy& plan = *request.mutable_strategy()->mutable_mixture(k);
    if (!plan.elements().empty() || plan.walks().empty()) continue;
    if (const absl::Status added =
            ViewOf(request.game(), row ? 0 : 1)->AddElements(plan);
        !added.ok())
      return Invalid("mixture[", k, "]: ", added.message());
  }
  ASSIGN_OR_RETURN(Strategy strategy, ToStrategy(row ? request.game().row()
                                                     : request.game().column(),
                                                 request.strategy()));
  ASSIGN_OR_RETURN(const Evaluation found,
                   Evaluate(game, row ? Player::kRow : Player::kColumn,
                            std::move(strategy)));
  Plans replies;
  RETURN_IF_ERROR(
      AddPlans(work, {found.best_reply}, request.game(), row ? 1 : 0, replies));
  v1::EvaluateResponse response;
  response.set_guarantee(found.guarantee);
  *response.mutable_best_reply() = std::move(replies[0]);
  if (!request.exploitability()) return response;
  const bool pays = row != game.row_maximizes;
  ASSIGN_OR_RETURN(const Interval value, FindValue(work, std::move(game)));
  // The plan's own guarantee is one more bound on the value.
  const double exploitability = std::max(
      0.0, pays ? found.guarantee - value.low : value.high - found.guarantee);
  response.set_exploitability(exploitability);
  response.set_value_gap(std::min(exploitability, value.high - value.low));
  return response;
}

}  // namespace saddle::server
