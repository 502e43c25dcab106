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
    EngineKind{.name = "auto", .lacks = LacksNothing, .make = NewAuto},
    EngineKind{.name = "omd-euclidean",
               .lacks = LacksProjection<MirrorMap::kEuclidean>,
               .make = MakeDescent<MirrorMap::kEuclidean>,
               .takes_step = true,
               .takes_adversary = true},
    EngineKind{.name = "omd-entropy",
               .lacks = LacksProjection<MirrorMap::kEntropy>,
               .make = MakeDescent<MirrorMap::kEntropy>,
               .takes_step = true,
               .takes_adversary = true},
    EngineKind{.name = "mwu",
               .lacks = LacksCounting,
               .make = MakeMwu,
               .takes_step = true,
               .takes_samples = true,
               .takes_adversary = true},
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
