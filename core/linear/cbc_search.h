// The one place that calls Cbc.
#ifndef CORE_LINEAR_CBC_SEARCH_H_
#define CORE_LINEAR_CBC_SEARCH_H_

#include "core/linear/integer_program.h"

namespace saddle {

// Runs branch and bound on `posed`, for about `effort` units of work. Every
// solution of `checked` must be a solution of `posed`, and the two may be the
// same program. Only solutions of `checked` are returned, in no particular
// order. The bound can be trusted only if no row of `posed` has a ratio of
// largest to smallest entry above kWidestTrustedRow.
Findings SearchByCbc(const IntegerProgram& posed, const IntegerProgram& checked,
                     In cost, double effort);

// Returns the most memory that such a search holds.
double CbcBytes(const IntegerProgram& program);

// Returns whether a search that ran to its end still has a bound below the cost
// of its best solution. That happens when some costs are too small, beside the
// largest, for Cbc to notice.
bool MayOverlookCosts(const Findings& found, In cost);

}  // namespace saddle

#endif  // CORE_LINEAR_CBC_SEARCH_H_
