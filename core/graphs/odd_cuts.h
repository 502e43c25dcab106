#ifndef CORE_GRAPHS_ODD_CUTS_H_
#define CORE_GRAPHS_ODD_CUTS_H_

#include <vector>

#include "core/base/kernels.h"
#include "core/graphs/solvers.h"

namespace saddle {

// Returns up to `most` vertex sets of odd size whose cuts weigh less than
// `limit`, the lightest first. Each has a flag for every vertex. At least one
// is returned if any exists (Padberg and Rao, "Odd minimum cut-sets and
// b-matchings"). The number of vertices must be even, and a negative weight
// counts as 0.
std::vector<std::vector<bool>> LightOddCuts(const Arcs& edges, In weights,
                                            double limit, int most);

}  // namespace saddle

#endif  // CORE_GRAPHS_ODD_CUTS_H_
