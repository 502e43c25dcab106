// The engines that a caller chooses by name.
#ifndef CORE_ENGINES_ENGINES_H_
#define CORE_ENGINES_ENGINES_H_

#include <algorithm>
#include <memory>
#include <span>
#include <string>
#include <vector>

#include "core/engines/policy.h"
#include "core/game/engine.h"
#include "core/learning/no_regret.h"

namespace saddle {

struct EngineKind {
  const char* name;
  // Returns what the game lacks for this engine, in words for an error message,
  // or null if it lacks nothing.
  const char* (*lacks)(Survey& survey);
  std::unique_ptr<Engine> (*make)(Arena& arena);
  bool is_method = false;
  bool serves_joint = false;  // Has the meaning of Method::serves_joint.
  // Whether this is an old name for another method. It is still accepted, but
  // is left out of lists of names.
  bool is_alias = false;
  // How many players' counting oracles the engine uses: none, the learner's, or
  // both.
  int counting_players = 0;
  // The options for learning that it takes, by their names in SolveOptions.
  std::vector<std::string> options;

  bool Takes(const std::string& option) const {
    return std::ranges::count(options, option) > 0;
  }
};

// Returns the engines, followed by the methods of `auto`, each of which can
// also run alone.
std::span<const EngineKind> EngineKinds();

// Returns the engine `auto`, which runs the methods of `rules`. They must
// outlive the engine.
std::unique_ptr<Engine> NewAuto(Arena& arena, std::span<const Rule> rules);
std::unique_ptr<Engine> NewOptimisticMwu(Arena& arena);
std::unique_ptr<Engine> NewMirrorProx(Arena& arena);
std::unique_ptr<Engine> NewDiscountedCfr(Arena& arena);
std::unique_ptr<Engine> NewPredictiveCfr(Arena& arena);

// One player learns, and the other responds. `method` must be static.
std::unique_ptr<Engine> NewLearnerAgainstResponse(
    Arena& arena, const char* method, std::unique_ptr<NoRegretLearner> learner);

// Does what Solver::Create() does, but chooses the engine among `kinds`, which
// must outlive the solver.
absl::StatusOr<std::unique_ptr<Solver>> NewSolver(
    Game game, const SolveOptions& options, std::span<const EngineKind> kinds);

}  // namespace saddle

#endif  // CORE_ENGINES_ENGINES_H_
