#ifndef CORE_WALKS_WALK_SEARCH_H_
#define CORE_WALKS_WALK_SEARCH_H_

#include <vector>

#include "core/walks/target_map.h"

namespace saddle {

// A walk among targets, with the attacks that it foils. An attack's number is
// its target's times the number of windows, plus its window's.
struct Patrol {
  Walk visits;
  std::vector<int> attacks;  // Only those with a gain.
  double gain = 0;
};

struct WalksFound {
  std::vector<Patrol> patrols;  // The best first. At least one.
  double bound = 0;             // No walk gains more.
  bool complete = false;        // No state was dropped for lack of effort.
};

// Returns one guard's best walk, given a gain of 0 or more from each attack, as
// far as `effort` units of work can find it. After it come up to `others` good
// walks that end elsewhere.
WalksFound BestWalks(const WalkRules& rules, const TargetMap& map, In gains,
                     double effort, int others);
// Returns every walk that gains more than `least`, as far as `effort` allows.
// It may leave out a walk if another foils all the same attacks.
WalksFound AllWalks(const WalkRules& rules, const TargetMap& map, In gains,
                    double effort, double least);

}  // namespace saddle

#endif  // CORE_WALKS_WALK_SEARCH_H_
