// The product distribution over the paths of an acyclic graph (Takimoto and
// Warmuth, "Path kernels and multiplicative updates").
#ifndef CORE_COUNTING_DAG_COUNTER_H_
#define CORE_COUNTING_DAG_COUNTER_H_

#include <memory>
#include <span>
#include <vector>

#include "core/sets/strategy_set.h"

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

// O(arcs) for each call, for log-weights up to kMaxWideLog. `dag` must have a
// path, and outlive the counter.
std::unique_ptr<Counter> NewDagCounter(const Dag& dag);

}  // namespace saddle

#endif  // CORE_COUNTING_DAG_COUNTER_H_
