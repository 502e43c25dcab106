#ifndef CORE_CAPTURE_CAPTURE_SOLVER_H_
#define CORE_CAPTURE_CAPTURE_SOLVER_H_

#include <memory>

#include "saddle/solver.h"

namespace saddle {

// Solver::Create() for Objective::kCapture.
absl::StatusOr<std::unique_ptr<Solver>> NewCaptureSolver(
    Game game, const SolveOptions& options);

}  // namespace saddle

#endif  // CORE_CAPTURE_CAPTURE_SOLVER_H_
