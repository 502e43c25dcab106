#ifndef CORE_SUBMODULAR_LEVELING_H_
#define CORE_SUBMODULAR_LEVELING_H_

#include "core/base/kernels.h"

namespace saddle {

// Finds the level t at which values + t·ease, clamped to `box`, add up to
// `total`. Adds t·ease to `values`, without clamping, and returns t. The sum is
// right up to rounding errors however large the values are. `ease` must be
// positive, and the box must allow the total.
double LevelInBox(Out values, In ease, Interval box, double total);

}  // namespace saddle

#endif  // CORE_SUBMODULAR_LEVELING_H_
