#include "core/engines/objectives.h"

#include <utility>

#include "core/base/status.h"
#include "core/capture/capture_game.h"

namespace saddle {

absl::StatusOr<std::unique_ptr<const Problem>> PoseProblem(Game game) {
  const bool capture = game.objective == Objective::kCapture;
  ASSIGN_OR_RETURN(std::unique_ptr<Problem> problem,
                   Problem::Create(std::move(game)));
  if (capture) {
    ASSIGN_OR_RETURN(auto joint, NewCaptureGame(*problem));
    problem->set_joint(std::move(joint));
  }
  return problem;
}

void OtherObjectives::Measure(const Problem& problem,
                              const SolveOptions& options,
                              absl::FunctionRef<Result()> answer,
                              bool has_limited_plans) {
  if (!options.find_capture_chance) return;
  const Strategy guards = answer().column;
  capture_chance_ = has_limited_plans ? ChanceOfCapture(problem, guards.mixture)
                                      : ChanceOfCapture(problem, guards);
}

}  // namespace saddle
