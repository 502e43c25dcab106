// The symbolic half of sparse elimination: where every fill edge is stored. It
// depends only on the graph, so it is analysed once and used in every round.
#ifndef CORE_LINEAR_FILL_PATTERN_H_
#define CORE_LINEAR_FILL_PATTERN_H_

#include <optional>
#include <span>
#include <vector>

#include "core/graphs/blocks.h"

namespace saddle {

// An elimination order by approximate minimum degree (Amestoy, Davis and Duff),
// with its predicted cost.
struct Ordering {
  std::vector<int> position;  // Each vertex's position in the order.
  double entries = 0;         // Edges and fill edges.
  double multiplications = 0;
};

// Returns an elimination order for a graph without loops. If `late` is not
// empty, the vertices for which it is 1 come after those for which it is 0.
Ordering OrderVertices(int num_vertices, std::span<const Edge> edges,
                       std::span<const int> late = {});

// Consecutive pivots that share their later neighbours. All vertices are named
// by their positions in the elimination order.
struct PivotGroup {
  int first = 0;
  int pivots = 1;
  double zeros = 0;        // Stored entries that are not fill.
  std::vector<int> below;  // The positions of the later neighbours, ascending.
};
// Runs the symbolic factorisation, and returns its groups of pivots in
// elimination order.
std::vector<PivotGroup> GroupPivots(const Ordering& ordering,
                                    std::span<const Edge> edges);

// A group of pivots, laid out for elimination. Their edges are a dense
// column-major panel at `offset`, with one column for each pivot, and one row
// for each pivot and then each of the `below` later neighbours.
struct Supernode {
  int pivots;
  int below;
  int offset;
  // From here, `pairs` gives the slot of the edge between each two of the later
  // neighbours, as a strict lower triangle, column by column.
  int first_pair;
};

struct FillPattern {
  std::vector<Supernode> supernodes;  // In elimination order.
  std::vector<int> pairs;
  // The positions of each supernode's later neighbours, one run after another.
  std::vector<int> neighbours;
  std::vector<int> edge_slots;  // Parallel edges share a slot.
  int num_slots = 0;
  int largest_front = 0;  // The largest pivots + below of any supernode.
};

// Returns the pattern of elimination in this order, or nothing if it would need
// more than `max_pairs` pairs.
std::optional<FillPattern> AnalyzeFill(const Ordering& ordering,
                                       std::span<const Edge> edges,
                                       double max_pairs);

}  // namespace saddle

#endif  // CORE_LINEAR_FILL_PATTERN_H_
