#include "client/cli/solve_options.h"

#include <algorithm>
#include <set>

#include "client/cli/commands.h"
#include "common/formats/json/json.h"
#include "core/base/status.h"
#include "core/engines/engines.h"

namespace saddle::cli {

std::vector<v1::SolveOptions> OptionsOf(const Arguments& arguments) {
  v1::SolveOptions given;
  SetStoppingRules(arguments, given);
  if (arguments.seed) given.set_seed(*arguments.seed);
  if (arguments.step_size) given.set_step_size(*arguments.step_size);
  if (arguments.learner == "column") given.set_learner(v1::PLAYER_COLUMN);
  given.set_step_decay(arguments.step_decay);
  given.set_select(arguments.select);
  given.set_max_plans(arguments.max_plans);
  if (arguments.max_plans != 0 && !arguments.player.empty())
    given.set_planner(arguments.player == "row" ? v1::PLAYER_ROW
                                                : v1::PLAYER_COLUMN);
  given.set_threads(arguments.threads);
  given.set_explain(arguments.explain);
  given.set_fixed_step(arguments.fixed_step);
  given.set_gaps(arguments.gaps);
  given.set_oracle_samples(arguments.oracle_samples);
  given.set_adversary_tolerance(arguments.adversary_tolerance);
  given.set_record_iterates(arguments.iterates);
  if (arguments.engines.empty()) return {given};

  std::set<std::string> taken;
  for (const EngineKind& kind : EngineKinds()) {
    if (std::ranges::count(arguments.engines, kind.name) > 0)
      taken.insert(kind.options.begin(), kind.options.end());
  }
  std::vector<v1::SolveOptions> all;
  for (const std::string& engine : arguments.engines) {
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
