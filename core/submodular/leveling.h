#ifndef CORE_SUBMODULAR_LEVELING_H_
#define CORE_SUBMODULAR_LEVELING_H_

#include "core/base/kernels.h"

namespace saddle {

// Adds to `values` the multiple of `ease` after which, clamped to `box`, they
// add up to `total`, and returns that multiple. The sum is right to rounding
// however large the values are. `ease` is positive, and the box allows the
// total.
double LevelInBox(Out values, In ease, Interval box, double total);

}  // namespace saddle

#endif  // CORE_SUBMODULAR_LEVELING_H_
