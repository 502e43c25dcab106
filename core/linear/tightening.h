// Cuts the big coefficients of an integer program down to what its variables'
// ranges need (Savelsbergh, "Preprocessing and probing techniques for mixed
// integer programming problems"). That removes the span of most big-M rows.
#ifndef CORE_LINEAR_TIGHTENING_H_
#define CORE_LINEAR_TIGHTENING_H_

#include <optional>

#include "core/linear/whole_program.h"

namespace saddle {

struct Tightened {
  // It has the same whole vectors, and perhaps some that break a row by no more
  // than rounding.
  WholeProgram program;
  // The first given row that still spans more than kWidestTrustedRow.
  std::optional<int> wide_row;
};

// Absent if no row spans more than that.
std::optional<Tightened> Tighten(const WholeProgram& program);

// The least and the largest size of a row's entries.
Interval SizesOf(std::span<const SparseRows::Entry> row);

}  // namespace saddle

#endif  // CORE_LINEAR_TIGHTENING_H_
