#include "server/sessions/rotation.h"

#include <algorithm>

namespace saddle::server {

std::vector<size_t> ChooseWhoLeaves(std::span<const Occupant> occupants,
                                    Room room, const Backlog& next) {
  size_t staying = occupants.size();
  const auto vacate = [&](const Occupant& occupant) {
    --staying;
    ++room.slots;
    room.memory_mb += occupant.memory_mb;
  };
  // An idle server takes any session, even one admitted under a higher limit.
  const auto fits = [&] {
    return staying == 0 || (room.slots > 0 && room.memory_mb >= next.memory_mb);
  };
  std::vector<size_t> candidates;
  for (size_t i = 0; i < occupants.size(); ++i) {
    if (occupants[i].leaving) {
      vacate(occupants[i]);
    } else if (!occupants[i].held &&
               occupants[i].elapsed > 2 * next.elapsed + 2) {
      candidates.push_back(i);
    }
  }
  std::ranges::sort(candidates, std::greater(),
                    [&](size_t i) { return occupants[i].elapsed; });
  size_t chosen = 0;
  while (!fits() && chosen < candidates.size())
    vacate(occupants[candidates[chosen++]]);
  candidates.resize(fits() ? chosen : 0);
  return candidates;
}

}  // namespace saddle::server
