#ifndef CORE_ENGINES_OPTIONS_H_
#define CORE_ENGINES_OPTIONS_H_

#include "absl/status/statusor.h"
#include "core/engines/engine.h"

namespace saddle {

// Validates the options against the game, and returns the engine that they
// name.
absl::StatusOr<const EngineKind*> ChooseEngine(const Problem& problem,
                                               const SolveOptions& options);

}  // namespace saddle

#endif  // CORE_ENGINES_OPTIONS_H_
