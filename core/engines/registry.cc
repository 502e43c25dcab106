#include <array>
#include <string_view>
#include <vector>

#include "core/engines/engines.h"
#include "core/projection/projection.h"

namespace saddle {
namespace {

const StrategySet& LearnersSet(const Survey& survey) {
  return survey.problem().set(survey.learner());
}

const char* LacksEntropy(Survey& survey) {
  if (Projects(LearnersSet(survey), MirrorMap::kEntropy)) return nullptr;
  return survey.learner() == 0
             ? "a projection by the entropy onto the row player's set"
             : "a projection by the entropy onto the column player's set";
}

const char* LacksCounting(Survey& survey) {
  if (LearnersSet(survey).traits().counts) return nullptr;
  return survey.learner() == 0
             ? "a counting oracle for the row player's set"
             : "a counting oracle for the column player's set";
}

const char* LacksCountingForBoth(Survey& survey) {
  const Problem& problem = survey.problem();
  return problem.set(0).traits().counts && problem.set(1).traits().counts
             ? nullptr
             : "counting oracles for both players' sets";
}

template <MirrorMap kMap>
std::unique_ptr<Engine> MakeDescent(Arena& arena) {
  return NewLearnerAgainstResponse(
      arena, kMap == MirrorMap::kEntropy ? "omd-entropy" : "omd-euclidean",
      NewMirrorDescent(LearnersSet(arena.survey), kMap,
                       arena.certificate.pool(arena.survey.learner()),
                       arena.memory, arena.start(arena.survey.learner())));
}

std::unique_ptr<Engine> MakeMwu(Arena& arena) {
  return NewLearnerAgainstResponse(
      arena, "mwu",
      NewHedge(LearnersSet(arena.survey), arena.options.oracle_samples,
               arena.options.seed));
}

std::unique_ptr<Engine> MakeAuto(Arena& arena) {
  return NewAuto(arena, Rules());
}

std::vector<EngineKind> Engines() {
  const std::vector<std::string> one_learns{
      "learner",    "step_size",           "step_decay",
      "fixed_step", "adversary_tolerance", "gaps"};
  std::vector<std::string> one_samples = one_learns;
  one_samples.emplace_back("oracle_samples");
  return {
      {.name = "auto",
       .lacks = LacksNothing,
       .make = MakeAuto,
       .serves_joint = true},
      {.name = "omd-euclidean",
       .lacks = LacksNothing,
       .make = MakeDescent<MirrorMap::kEuclidean>,
       .options = one_learns},
      {.name = "omd-entropy",
       .lacks = LacksEntropy,
       .make = MakeDescent<MirrorMap::kEntropy>,
       .options = one_learns},
      {.name = "mwu",
       .lacks = LacksCounting,
       .make = MakeMwu,
       .counting_players = 1,
       .options = one_samples},
      {.name = "optimistic-mwu",
       .lacks = LacksCountingForBoth,
       .make = NewOptimisticMwu,
       .counting_players = 2,
       .options = {"step_size", "oracle_samples", "gaps"}},
      {.name = "mirror-prox",
       .lacks = LacksNothing,
       .make = NewMirrorProx,
       .options = {"step_size", "gaps"}},
      {.name = "cfr",
       .lacks = LacksDecisions,
       .make = NewDiscountedCfr,
       .options = {"gaps"}},
      {.name = "cfr-predictive",
       .lacks = LacksDecisions,
       .make = NewPredictiveCfr,
       .options = {"gaps"}},
      {.name = "exact", .lacks = LacksNothing, .make = NewCompactLp},
  };
}

// Each pair is the name of a method that has been removed, and the method that
// now runs under that name.
constexpr std::array<std::array<const char*, 2>, 3> kAliases{
    {{"lex-base", "level-search"},
     {"precise-lp", "column-generation"},
     {"fictitious-play", "halpern-pdhg"}}};

std::vector<std::string> Names(bool of_methods) {
  std::vector<std::string> names;
  for (const EngineKind& kind : EngineKinds()) {
    if (kind.is_method == of_methods && !kind.is_alias)
      names.emplace_back(kind.name);
  }
  return names;
}

}  // namespace

std::span<const EngineKind> EngineKinds() {
  static const std::vector<EngineKind> all = [] {
    std::vector<EngineKind> kinds = Engines();
    for (const Rule& rule : Rules()) {
      const auto& [name, lacks, make, serves_joint] = rule.method;
      kinds.push_back({name, lacks, make, /*is_method=*/true, serves_joint});
      for (const auto& [alias, successor] : kAliases) {
        if (std::string_view(successor) == name)
          kinds.push_back({alias, lacks, make, /*is_method=*/true, serves_joint,
                           /*is_alias=*/true});
      }
    }
    return kinds;
  }();
  return all;
}

std::vector<std::string> EngineNames() { return Names(false); }
std::vector<std::string> MethodNames() { return Names(true); }

}  // namespace saddle
