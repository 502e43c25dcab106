// The optimal strategy of the greatest entropy in a small matrix game, whose
// optimal strategies are told from the others with 62 digits.
#ifndef CORE_SELECTION_PRECISE_ENTROPY_H_
#define CORE_SELECTION_PRECISE_ENTROPY_H_

#include "core/game/problem.h"

namespace saddle {

// Returns whether PreciseMaxEntropy() takes no more than a few seconds.
bool AffordsPreciseEntropy(const Problem& problem);
// Returns whether PreciseMaxEntropy() is quick on this game, and doubles might
// get the answer wrong unnoticed.
bool NeedsPreciseEntropy(const Problem& problem);

Vector PreciseMaxEntropy(const Problem& problem, int p);

}  // namespace saddle

#endif  // CORE_SELECTION_PRECISE_ENTROPY_H_
