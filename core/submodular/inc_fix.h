#ifndef CORE_SUBMODULAR_INC_FIX_H_
#define CORE_SUBMODULAR_INC_FIX_H_

#include "core/submodular/polymatroid.h"
#include "saddle/submodular.h"

namespace saddle {

// Writes to x the base that minimises h, by Inc-Fix (Gupta, Goemans and
// Jaillet, Algorithm 1). The function f must be monotone, and `rank` is its
// value on the ground set.
//
// From x = 0, raise the free elements of least slope together, at equal slope,
// until another element's slope is reached (the paper's ε₂) or a constraint
// becomes tight (ε₁). Fix the elements of a tight set. Each pass admits or
// fixes an element, so there are at most 2n. An element with f({e}) = 0 is
// fixed at 0 by its first line search.
//
// The path is straight for the Euclidean and entropy maps. For any other h, the
// search follows its chord, stops where the set that it finds is tight, and
// repeats until the chord is clear.
void IncFix(const SeparableConvex& h, const LineSearch& search, double rank,
            Out x);

}  // namespace saddle

#endif  // CORE_SUBMODULAR_INC_FIX_H_
