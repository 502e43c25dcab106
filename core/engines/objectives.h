// All that a solve knows of the objectives other than the bilinear payoff.
#ifndef CORE_ENGINES_OBJECTIVES_H_
#define CORE_ENGINES_OBJECTIVES_H_

#include <memory>
#include <optional>

#include "absl/functional/function_ref.h"
#include "core/game/problem.h"
#include "saddle/solver.h"

namespace saddle {

// Validates the game, and gives its problem the joint payoff that the game's
// objective asks for.
absl::StatusOr<std::unique_ptr<const Problem>> PoseProblem(Game game);

// What a final answer earns under objectives that it was not solved for.
class OtherObjectives {
 public:
  // Works out those that the options ask for. `has_limited_plans` says that the
  // answer's mixture is played as it stands. It can be interrupted.
  void Measure(const Problem& problem, const SolveOptions& options,
               absl::FunctionRef<Result()> answer, bool has_limited_plans);
  void Fill(Result& result) const { result.capture_chance = capture_chance_; }

 private:
  std::optional<double> capture_chance_;
};

}  // namespace saddle

#endif  // CORE_ENGINES_OBJECTIVES_H_
