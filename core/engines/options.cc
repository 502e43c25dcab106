#include "core/engines/options.h"

#include <cmath>

#include "absl/strings/str_join.h"
#include "core/base/checks.h"
#include "core/capabilities/requirements.h"
#include "core/selection/choice.h"

namespace saddle {
namespace {

constexpr int kMaxThreads = 4096;

absl::Status CheckAmount(absl::string_view field, double value,
                         bool zero_allowed) {
  if (std::isfinite(value) && (value > 0 || (zero_allowed && value == 0)))
    return absl::OkStatus();
  return Invalid(field, " is ", value, ". It must be finite and ",
                 zero_allowed ? "0 or more." : "positive.");
}

template <class Test>
std::string EnginesThat(Test test) {
  std::vector<std::string> names;
  for (const EngineKind& kind : EngineKinds()) {
    if (test(kind)) names.emplace_back(kind.name);
  }
  return absl::StrJoin(names, ", ");
}

absl::Status CheckTaken(const SolveOptions& options, const EngineKind& kind) {
  const std::vector<std::pair<std::string, bool>> given{
      {"step_size", options.step_size.has_value()},
      {"step_decay", options.step_decay != 0},
      {"fixed_step", options.fixed_step},
      {"oracle_samples", options.oracle_samples > 0},
      {"adversary_tolerance", options.adversary_tolerance > 0},
      {"gaps", options.gaps},
      {"learner", options.learner != Player::kRow}};
  for (const auto& option : given) {
    const std::string& name = option.first;
    if (!option.second || kind.Takes(name)) continue;
    return Invalid(
        name, " is set, but the engine ", kind.name,
        " has no use for it. Leave it out, or use one of ",
        EnginesThat([&](const EngineKind& other) { return other.Takes(name); }),
        ".");
  }
  return absl::OkStatus();
}

// Returns a sentence that advises making the other player the learner, if the
// engine `kind` could then run. Otherwise returns "".
std::string OtherLearner(const Problem& problem, const SolveOptions& options,
                         const EngineKind& kind) {
  Survey swapped(problem, options.learner == Player::kRow ? Player::kColumn
                                                          : Player::kRow);
  if (kind.lacks(swapped) != nullptr) return "";
  const char* other = PlayerName(swapped.learner());
  return absl::StrCat(" The ", other,
                      " player's set has one, so set learner to ", other, ".");
}

absl::Status CheckLearningOptions(const Problem& problem,
                                  const SolveOptions& options,
                                  const EngineKind& kind) {
  RETURN_IF_ERROR(CheckCount("oracle_samples", options.oracle_samples, 0,
                             kMaxOracleSamples));
  RETURN_IF_ERROR(
      CheckAmount("adversary_tolerance", options.adversary_tolerance, true));
  RETURN_IF_ERROR(CheckTaken(options, kind));
  RETURN_IF_ERROR(
      CheckStepDecay(options.step_decay, options.step_size.has_value()));
  if (options.fixed_step && (options.step_size || !options.max_rounds)) {
    return Invalid(
        "fixed_step derives the step from the horizon. Give max_rounds, and no "
        "step_size.");
  }
  if (options.step_size) {
    const double relative = *options.step_size * problem.unit();
    if (!(relative >= 1e-30 && relative <= 1e30)) {
      return Invalid("step_size is ", *options.step_size,
                     ". For this game it must be between ",
                     1e-30 / problem.unit(), " and ", 1e30 / problem.unit(),
                     ".");
    }
  }
  if (options.adversary_tolerance / problem.unit() > 1e30) {
    return Invalid(
        "adversary_tolerance is ", options.adversary_tolerance,
        ", which is beyond any payoff of this game. Make it smaller.");
  }
  return absl::OkStatus();
}

}  // namespace

absl::StatusOr<const EngineKind*> ChooseEngine(
    const Problem& problem, const SolveOptions& options,
    std::span<const EngineKind> kinds) {
  RETURN_IF_ERROR(CheckAmount("gap", options.gap.value_or(0), true));
  RETURN_IF_ERROR(CheckAmount("relative_gap", options.relative_gap, true));
  RETURN_IF_ERROR(
      CheckAmount("time_limit_seconds", options.time_limit_seconds, false));
  RETURN_IF_ERROR(
      CheckCount("max_rounds", options.max_rounds.value_or(1), 1, INT64_MAX));
  RETURN_IF_ERROR(CheckCount("threads", options.threads, 0, kMaxThreads));
  Survey survey(problem, options.learner);
  const auto able = [&] {
    return EnginesThat([&](const EngineKind& kind) {
      return !kind.is_method && kind.lacks(survey) == nullptr &&
             (kind.serves_joint || problem.joint() == nullptr);
    });
  };
  for (const EngineKind& kind : kinds) {
    if (options.engine != kind.name) continue;
    if (problem.joint() != nullptr && !kind.serves_joint)
      return Invalid(
          "engine is ", kind.name,
          ", which does not serve the objective capture. Use auto, or "
          "leave the objective out to learn the expected catches.");
    if (const char* lacking = kind.lacks(survey)) {
      return Invalid("engine is ", kind.name, ", which needs ", lacking, ".",
                     OtherLearner(problem, options, kind),
                     " For this game use one of ", able(), ".");
    }
    RETURN_IF_ERROR(CheckLearningOptions(problem, options, kind));
    RETURN_IF_ERROR(CheckChoice(problem, options));
    return &kind;
  }
  return Invalid("engine is \"", options.engine.substr(0, 100),
                 "\", which is unknown. For this game use one of ", able(),
                 ". The methods of auto can also run alone: ",
                 absl::StrJoin(MethodNames(), ", "), ".");
}

}  // namespace saddle
