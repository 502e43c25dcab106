// The one place that calls Cbc.
#ifndef CORE_LINEAR_CBC_SEARCH_H_
#define CORE_LINEAR_CBC_SEARCH_H_

#include "core/linear/whole_program.h"

namespace saddle {

// Branch and bound on `posed`, for about `effort` units of work. That program
// must hold every vector of `checked`, and may be the same. Only vectors of
// `checked` are returned, in no order. The bound is true only if no row of
// `posed` spans more than kWidestTrustedRow.
Findings SearchByCbc(const WholeProgram& posed, const WholeProgram& checked,
                     In cost, double effort);

// The most memory that such a search holds.
double CbcBytes(const WholeProgram& program);

// Whether a search that has ended still leaves its bound short of its best
// vector, because some costs are too faint for Cbc beside the largest.
bool MayOverlookCosts(const Findings& found, In cost);

}  // namespace saddle

#endif  // CORE_LINEAR_CBC_SEARCH_H_
