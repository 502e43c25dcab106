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
  // What the game lacks for this engine, or null if it has all.
  const char* (*lacks)(Survey& survey);
  std::unique_ptr<Engine> (*make)(Arena& arena);
  bool is_method = false;
  bool serves_joint = false;  // As for a Method.
  // A released name for another method, which is not listed.
  bool is_alias = false;
  // How many players, from the learner on, it keeps counters for.
  int counting_players = 0;
  // The options for learning that it takes, by their names in SolveOptions.
  std::vector<std::string> options;

  bool Takes(const std::string& option) const {
    return std::ranges::count(options, option) > 0;
  }
};

// The engines, and after them the methods of `auto`, each of which can run
// alone.
std::span<const EngineKind> EngineKinds();

// `rules` must outlive the engine.
std::unique_ptr<Engine> NewAuto(Arena& arena, std::span<const Rule> rules);
std::unique_ptr<Engine> NewOptimisticMwu(Arena& arena);
std::unique_ptr<Engine> NewMirrorProx(Arena& arena);
std::unique_ptr<Engine> NewDiscountedCfr(Arena& arena);
std::unique_ptr<Engine> NewPredictiveCfr(Arena& arena);

// One player learns, and the other responds. `method` must be static.
std::unique_ptr<Engine> NewLearnerAgainstResponse(
    Arena& arena, const char* method, std::unique_ptr<NoRegretLearner> learner);

// Solver::Create(), choosing among `kinds`, which must outlive the solver.
absl::StatusOr<std::unique_ptr<Solver>> NewSolver(
    Game game, const SolveOptions& options, std::span<const EngineKind> kinds);

}  // namespace saddle

#endif  // CORE_ENGINES_ENGINES_H_
