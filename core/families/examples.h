// Random pieces for the families' examples.
#ifndef CORE_FAMILIES_EXAMPLES_H_
#define CORE_FAMILIES_EXAMPLES_H_

#include <vector>

#include "core/base/random.h"
#include "saddle/game.h"

namespace saddle {

// Returns a graph with `edges` edges between random vertices. It may have loops
// and parallel edges.
Graph RandomGraph(int num_vertices, int edges, bool directed, Random& random);

// Returns `count` random lists, each of up to four items below `num_items`.
std::vector<std::vector<int>> RandomLists(int count, int num_items,
                                          Random& random);

// Returns a graph with `edges` edges between the even and the odd vertices,
// among them a perfect matching.
Graph RandomBipartiteGraph(int edges, Random& random);

// Returns a graph with `edges` edges, among them a path from the first vertex
// to the last.
Graph RandomConnectingGraph(int edges, bool directed, Random& random);

}  // namespace saddle

#endif  // CORE_FAMILIES_EXAMPLES_H_
