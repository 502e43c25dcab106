#include "client/cli/solve_options.h"

#include <algorithm>
#include <set>

#include "common/formats/json/json.h"
#include "core/base/status.h"
#include "core/engines/engines.h"

namespace saddle::cli {

std::vector<v1::SolveOptions> OptionsOf(const SolverFlags& flags,
                                        v1::Player planner) {
  v1::SolveOptions given;
  SetStoppingRules(flags.stopping, given);
  if (flags.sampling.seed) given.set_seed(*flags.sampling.seed);
  if (flags.steps.size) given.set_step_size(*flags.steps.size);
  if (flags.learner == v1::PLAYER_COLUMN) given.set_learner(v1::PLAYER_COLUMN);
  given.set_step_decay(flags.steps.decay);
  given.set_select(flags.select);
  given.set_max_plans(flags.max_plans);
  if (flags.max_plans != 0) given.set_planner(planner);
  given.set_threads(flags.threads);
  given.set_explain(flags.explain);
  given.set_fixed_step(flags.fixed_step);
  given.set_gaps(flags.gaps);
  given.set_label(flags.label);
  given.set_oracle_samples(flags.sampling.oracle_samples);
  given.set_adversary_tolerance(flags.adversary_tolerance);
  given.set_record_iterates(flags.iterates);
  if (flags.engines.empty()) return {given};

  std::set<std::string> taken;
  for (const EngineKind& kind : EngineKinds()) {
    if (std::ranges::count(flags.engines, kind.name) > 0)
      taken.insert(kind.options.begin(), kind.options.end());
  }
  std::vector<v1::SolveOptions> all;
  for (const std::string& engine : flags.engines) {
    v1::SolveOptions& options = all.emplace_back(given);
    options.set_engine(engine);
    for (const EngineKind& kind : EngineKinds()) {
      for (const std::string& option : taken) {
        if (kind.name != engine || kind.Takes(option)) continue;
        v1::SolveOptions::GetReflection()->ClearField(
            &options, v1::SolveOptions::descriptor()->FindFieldByName(option));
      }
    }
  }
  return all;
}

absl::StatusOr<v1::Start> ReadStart(const std::string& path) {
  v1::Result earlier;
  if (const absl::Status read = formats::ReadJsonFile(path, earlier);
      !read.ok())
    return Invalid("--start needs an answer that --json printed. ",
                   read.message());
  v1::Start start;
  for (const auto& [from, to] :
       {std::pair{earlier.mutable_row(), start.mutable_row()},
        {earlier.mutable_column(), start.mutable_column()}}) {
    to->mutable_marginals()->Swap(from->mutable_marginals());
    to->mutable_mixture()->Swap(from->mutable_mixture());
  }
  return start;
}

}  // namespace saddle::cli
