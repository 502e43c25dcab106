// Random pieces for the families' examples.
#ifndef CORE_FAMILIES_EXAMPLES_H_
#define CORE_FAMILIES_EXAMPLES_H_

#include <vector>

#include "core/base/random.h"
#include "saddle/game.h"

namespace saddle {

// `edges` edges between random vertices, loops and repeats too.
Graph RandomGraph(int num_vertices, int edges, bool directed, Random& random);

// `count` lists of up to four items below `num_items`.
std::vector<std::vector<int>> RandomLists(int count, int num_items,
                                          Random& random);

// `edges` edges between the even and the odd vertices, among them a perfect
// matching.
Graph RandomBipartiteGraph(int edges, Random& random);

// `edges` edges, among them a path from the first vertex to the last.
Graph RandomConnectingGraph(int edges, bool directed, Random& random);

}  // namespace saddle

#endif  // CORE_FAMILIES_EXAMPLES_H_
