// The calls on models and games that start no session.
#ifndef SERVER_API_MODEL_CALLS_H_
#define SERVER_API_MODEL_CALLS_H_

#include "absl/functional/function_ref.h"
#include "saddle/solver.h"
#include "saddle/v1/service.pb.h"
#include "server/sessions/work.h"

namespace saddle::server {

absl::StatusOr<v1::InspectModelResponse> AnswerInspect(
    Work& work, const v1::InspectModelRequest& request);
absl::StatusOr<v1::EvaluateResponse> AnswerEvaluate(
    Work& work, v1::EvaluateRequest& request);

// Returns a strategy of this valid set as core has it. Behaviour in a game tree
// becomes a realisation plan.
absl::StatusOr<Strategy> ToStrategy(const v1::StrategySet& set,
                                    const v1::Strategy& given);

// Steps a solver to its end, on the call's own thread and within its memory.
absl::Status SolveWithin(Work& work, Solver& solver,
                         absl::FunctionRef<void(const Round&)> on_round);

}  // namespace saddle::server

#endif  // SERVER_API_MODEL_CALLS_H_
