#ifndef CORE_ENGINES_OPTIONS_H_
#define CORE_ENGINES_OPTIONS_H_

#include "absl/status/statusor.h"
#include "core/engines/engines.h"

namespace saddle {

// Validates the options against the game, and returns the kind that they
// name.
absl::StatusOr<const EngineKind*> ChooseEngine(
    const Problem& problem, const SolveOptions& options,
    std::span<const EngineKind> kinds);

}  // namespace saddle

#endif  // CORE_ENGINES_OPTIONS_H_
