#ifndef CORE_GRAPHS_ODD_CUTS_H_
#define CORE_GRAPHS_ODD_CUTS_H_

#include <vector>

#include "core/base/kernels.h"
#include "core/graphs/solvers.h"

namespace saddle {

// Up to `most` sets of an odd number of vertices whose edges to the others
// weigh less than `limit`, the lightest first. There is one if any exists
// (Padberg and Rao, "Odd minimum cut-sets and b-matchings"). The number of
// vertices must be even, and a negative weight counts as 0.
std::vector<std::vector<bool>> LightOddCuts(const Arcs& edges, In weights,
                                            double limit, int most);

}  // namespace saddle

#endif  // CORE_GRAPHS_ODD_CUTS_H_
