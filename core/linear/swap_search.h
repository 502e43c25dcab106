#ifndef CORE_LINEAR_SWAP_SEARCH_H_
#define CORE_LINEAR_SWAP_SEARCH_H_

#include <vector>

#include "core/linear/whole_program.h"

namespace saddle {

// The optimum of an integer program's LP.
struct Relaxation {
  In point;
  In reduced_costs;
  Vector prices;  // Of the rows.
};

// Looks for cheap vectors near that optimum, for about `effort` units of work.
// Returns those that it found, the cheapest first. They meet the rows up to
// rounding. It serves programs with few rows, and finds nothing in others.
std::vector<Vector> SearchBySwaps(const WholeProgram& program, In cost,
                                  const Relaxation& relaxation, double effort);

}  // namespace saddle

#endif  // CORE_LINEAR_SWAP_SEARCH_H_
