#include <array>

#include "core/engines/engines.h"
#include "core/operations/requirements.h"

namespace saddle {
namespace {

const char* LacksNothing(const Problem& /*problem*/) { return nullptr; }

template <MirrorMap kMap>
const char* LacksProjection(const Problem& problem) {
  return Projects(problem.set(0), kMap)
             ? nullptr
             : "a projection onto the row player's set";
}

const char* LacksCounting(const Problem& problem) {
  return problem.set(0).traits().counts
             ? nullptr
             : "a counting oracle for the row player's set";
}

const char* LacksCountingForBoth(const Problem& problem) {
  return problem.set(0).traits().counts && problem.set(1).traits().counts
             ? nullptr
             : "counting oracles for both players' sets";
}

const char* LacksProjectionForBoth(const Problem& problem) {
  const bool both = problem.set(0).polymatroid() != nullptr &&
                    problem.set(1).polymatroid() != nullptr;
  return both ? nullptr : "projections onto both players' sets";
}

template <MirrorMap kMap>
std::unique_ptr<Engine> MakeDescent(Arena& arena) {
  return NewLearnerAgainstResponse(
      arena, kMap == MirrorMap::kEntropy ? "omd-entropy" : "omd-euclidean",
      NewMirrorDescent(*arena.problem.set(0).polymatroid(), kMap));
}

std::unique_ptr<Engine> MakeMwu(Arena& arena) {
  return NewLearnerAgainstResponse(
      arena, "mwu",
      NewHedge(arena.problem.set(0), arena.options.oracle_samples,
               arena.options.seed));
}

constexpr std::array kKinds{
    EngineKind{.name = "auto",
               .lacks = LacksNothing,
               .make = NewAuto,
               .extra_bytes = ExactBytes},
    EngineKind{.name = "omd-euclidean",
               .lacks = LacksProjection<MirrorMap::kEuclidean>,
               .make = MakeDescent<MirrorMap::kEuclidean>,
               .takes_step = true,
               .takes_horizon = true,
               .takes_adversary = true},
    EngineKind{.name = "omd-entropy",
               .lacks = LacksProjection<MirrorMap::kEntropy>,
               .make = MakeDescent<MirrorMap::kEntropy>,
               .takes_step = true,
               .takes_horizon = true,
               .takes_adversary = true},
    EngineKind{.name = "mwu",
               .lacks = LacksCounting,
               .make = MakeMwu,
               .takes_step = true,
               .takes_horizon = true,
               .takes_samples = true,
               .takes_adversary = true},
    EngineKind{.name = "optimistic-mwu",
               .lacks = LacksCountingForBoth,
               .make = NewOptimisticMwu,
               .takes_step = true,
               .takes_samples = true},
    EngineKind{.name = "mirror-prox",
               .lacks = LacksProjectionForBoth,
               .make = NewMirrorProx,
               .takes_step = true},
    EngineKind{.name = "exact",
               .lacks = LacksNothing,
               .make = NewExact,
               .extra_bytes = ExactBytes},
};

}  // namespace

std::span<const EngineKind> EngineKinds() { return kKinds; }

std::vector<std::string> EngineNames() {
  std::vector<std::string> names;
  names.reserve(kKinds.size());
  for (const EngineKind& kind : kKinds) names.emplace_back(kind.name);
  return names;
}

}  // namespace saddle
