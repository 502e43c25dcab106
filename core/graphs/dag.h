#ifndef CORE_GRAPHS_DAG_H_
#define CORE_GRAPHS_DAG_H_

#include <span>
#include <vector>

#include "core/base/kernels.h"

namespace saddle {

// A directed acyclic graph, in which every arc goes to a later node. A path
// runs from the first node to the last, and stands for the set of its arcs'
// elements. No path meets an element twice.
struct Dag {
  static constexpr int kNoElement = -1;
  struct Arc {
    int head;
    int element;
  };

  int num_nodes() const { return Size(starts) - 1; }
  std::span<const Arc> From(int node) const {
    return std::span(arcs).subspan(starts[node],
                                   starts[node + 1] - starts[node]);
  }
  // Nodes are built in order: push their arcs, then call this.
  void EndNode() { starts.push_back(Size(arcs)); }

  std::vector<int> starts{0};
  std::vector<Arc> arcs;
};

}  // namespace saddle

#endif  // CORE_GRAPHS_DAG_H_
