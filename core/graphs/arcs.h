// Small tools on lists of arcs.
#ifndef CORE_GRAPHS_ARCS_H_
#define CORE_GRAPHS_ARCS_H_

#include <optional>
#include <span>
#include <vector>

#include "core/graphs/solvers.h"
#include "saddle/game.h"

namespace saddle {

// One arc for each edge, as listed.
inline Arcs AsListed(const Graph& graph) {
  return {graph.num_vertices, graph.tails, graph.heads};
}
// The same, followed by the reverse arcs if the graph is undirected. So arc a
// is of edge a modulo the number of edges.
Arcs BothWays(const Graph& graph);

// For each key, the indices that have it, ascending.
class Buckets {
 public:
  Buckets(int num_keys, std::span<const int> keys);
  std::span<const int> operator[](int key) const {
    return std::span(items_).subspan(starts_[key],
                                     starts_[key + 1] - starts_[key]);
  }

 private:
  std::vector<int> starts_;
  std::vector<int> items_;
};

// The edges, each turned to point from one side to the other; absent if the
// graph is not bipartite.
std::optional<Arcs> LeftToRight(const Graph& graph);

}  // namespace saddle

#endif  // CORE_GRAPHS_ARCS_H_
