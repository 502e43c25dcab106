#ifndef CORE_CAPTURE_SEEDS_H_
#define CORE_CAPTURE_SEEDS_H_

#include <array>

#include "core/capture/replies.h"

namespace saddle {

// Good first mixtures for both players, as weights over `pools`. They come from
// `additive`, the same game with the expected number of catches as its payoff.
//
// The routes are that game's. The plans take turns on the cut whose places'
// 1/chance adds up to least, staffing each in proportion to 1/chance. Unless a
// place is then always staffed, both are optimal. With perfect detection, that
// is the closed form min(1, k/cut).
std::array<Vector, 2> SeedMixtures(const CaptureGame& game,
                                   const Game& additive,
                                   std::array<VertexPool, 2>& pools);

}  // namespace saddle

#endif  // CORE_CAPTURE_SEEDS_H_
