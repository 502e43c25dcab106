#ifndef CORE_GRAPHS_DAG_H_
#define CORE_GRAPHS_DAG_H_

#include <span>
#include <vector>

#include "core/base/kernels.h"

namespace saddle {

// Every arc goes to a later node. Paths run from the first node to the last,
// and stand for the set of their arcs' elements, none of which they meet twice.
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
