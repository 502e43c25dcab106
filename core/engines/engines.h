// Every engine's constructor. Each file's opening comment gives the method.
#ifndef CORE_ENGINES_ENGINES_H_
#define CORE_ENGINES_ENGINES_H_

#include <array>
#include <memory>

#include "core/engines/engine.h"
#include "core/learning/no_regret.h"

namespace saddle {

std::unique_ptr<Engine> NewAuto(Arena& arena);
std::unique_ptr<Engine> NewOptimisticMwu(Arena& arena);
std::unique_ptr<Engine> NewMirrorProx(Arena& arena);
std::unique_ptr<Engine> NewExact(Arena& arena);
std::unique_ptr<Engine> NewPreciseOracle(Arena& arena);

// The memory that `exact` may hold beyond the sets' own.
double ExactBytes(const Problem& problem);

// The row player learns, and the column player responds. `method` must be
// static.
std::unique_ptr<Engine> NewLearnerAgainstResponse(
    Arena& arena, const char* method, std::unique_ptr<NoRegretLearner> learner);

// The stages of `auto`.

// Both players' smoothers and scores, which one stage can hand to the next.
struct SmoothPlay {
  std::array<std::unique_ptr<Smoother>, 2> smoothers;
  std::array<Vector, 2> scores;
};

std::unique_ptr<Engine> NewAlternatingMwu(Arena& arena, SmoothPlay& play);
// Both smoothers must have a derivative.
std::unique_ptr<Engine> NewNewton(Arena& arena, SmoothPlay& play);
// Both sets must be polymatroids.
std::unique_ptr<Engine> NewHalpern(Arena& arena);
// Neither set may need non-negative costs.
std::unique_ptr<Engine> NewFictitiousPlay(Arena& arena);
// The same, and both must have a description.
std::unique_ptr<Engine> NewInteriorPoint(Arena& arena);
// Whether the game is one that NewOneBase() solves in a round.
bool OneBaseSolves(const Problem& problem);
std::unique_ptr<Engine> NewOneBase(Arena& arena);

}  // namespace saddle

#endif  // CORE_ENGINES_ENGINES_H_
