#ifndef CORE_GAME_INSPECTION_H_
#define CORE_GAME_INSPECTION_H_

#include <optional>
#include <vector>

#include "core/game/problem.h"
#include "core/limits/limits.h"

namespace saddle {

// The shape of a game between a path and k places. Each edge is at one place or
// at none. A place has one edge, or an arc and its reverse with the same
// weight, so no simple path is at a place twice.
struct Inspection {
  int traveller;  // The player who picks the path, and loses by being met.
  LimitedPicks picks;
  std::vector<int> places;  // The place of each edge, or -1 if it has none.
  Vector weights;  // For each edge: its entry of the loss, without the sign.
};

// Returns the game's paths and places, or nothing if the game has another
// shape.
std::optional<Inspection> FindInspection(const Problem& problem);

}  // namespace saddle

#endif  // CORE_GAME_INSPECTION_H_
