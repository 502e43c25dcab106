// Small tools on lists of arcs.
#ifndef CORE_GRAPHS_ARCS_H_
#define CORE_GRAPHS_ARCS_H_

#include <optional>
#include <span>
#include <vector>

#include "core/graphs/solvers.h"
#include "saddle/game.h"

namespace saddle {

// Returns one arc for each edge, from its tail to its head.
inline Arcs AsListed(const Graph& graph) {
  return {graph.num_vertices, graph.tails, graph.heads};
}
// Returns the arcs of AsListed(), followed by their reverses if the graph is
// undirected. So arc a belongs to edge a modulo the number of edges.
Arcs BothWays(const Graph& graph);

// Groups indices by key: buckets[k] lists, in ascending order, each i with
// keys[i] == k.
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

// Returns the edges of a bipartite graph, each directed from the left side to
// the right. Returns nothing if the graph is not bipartite.
std::optional<Arcs> LeftToRight(const Graph& graph);

}  // namespace saddle

#endif  // CORE_GRAPHS_ARCS_H_
