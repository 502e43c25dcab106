#ifndef CORE_LINEAR_SWAP_SEARCH_H_
#define CORE_LINEAR_SWAP_SEARCH_H_

#include <vector>

#include "core/linear/integer_program.h"

namespace saddle {

// The optimum of an integer program's LP relaxation.
struct Relaxation {
  In point;
  In reduced_costs;
  Vector prices;  // The rows' dual variables.
};

// Looks for cheap integer solutions near the relaxation's optimum, for about
// `effort` units of work. Returns those that it found, the cheapest first. They
// meet the rows up to rounding errors. It returns none for a program with many
// rows.
std::vector<Vector> SearchBySwaps(const IntegerProgram& program, In cost,
                                  const Relaxation& relaxation, double effort);

}  // namespace saddle

#endif  // CORE_LINEAR_SWAP_SEARCH_H_
