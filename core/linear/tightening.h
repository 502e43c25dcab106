// Cuts the big coefficients of an integer program down to what its variables'
// ranges need (Savelsbergh, "Preprocessing and probing techniques for mixed
// integer programming problems"). That removes the span of most big-M rows.
#ifndef CORE_LINEAR_TIGHTENING_H_
#define CORE_LINEAR_TIGHTENING_H_

#include <optional>

#include "core/linear/integer_program.h"

namespace saddle {

struct Tightened {
  // The tightened program has the same integer solutions, and perhaps some more
  // that break a given row by no more than a rounding error.
  IntegerProgram program;
  // The first given row whose ratio of largest to smallest entry is still over
  // kWidestTrustedRow, if there is one.
  std::optional<int> wide_row;
};

// Returns the tightened program, or nothing if no row has a ratio over
// kWidestTrustedRow, so that there is no need.
std::optional<Tightened> Tighten(const IntegerProgram& program);

// Returns the least and the largest magnitude of a row's entries.
Interval SizesOf(std::span<const SparseRows::Entry> row);

}  // namespace saddle

#endif  // CORE_LINEAR_TIGHTENING_H_
