// The sets whose strategies pick a fixed number of items from each part.
#ifndef CORE_FAMILIES_PICKS_H_
#define CORE_FAMILIES_PICKS_H_

#include <vector>

#include "saddle/game.h"

namespace saddle {

// Item e is in part part_of[e], and no part has fewer items than picks.
Set MakePicks(const std::vector<int>& part_of, const std::vector<int>& picks);

}  // namespace saddle

#endif  // CORE_FAMILIES_PICKS_H_
