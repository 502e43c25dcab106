// The product distribution over the spanning forests of a graph.
#ifndef CORE_COUNTING_TREE_COUNTER_H_
#define CORE_COUNTING_TREE_COUNTER_H_

#include <memory>
#include <optional>
#include <vector>

#include "core/base/lazy.h"
#include "core/capabilities/strategy_set.h"
#include "core/graphs/block_graph.h"
#include "core/linear/fill_pattern.h"

namespace saddle {

// A BlockGraph with the fill of its Laplacian, which is analysed on first use.
// Thread-safe.
class FilledGraph : public BlockGraph {
 public:
  using BlockGraph::BlockGraph;

  // Returns the fill pattern, or null if the fill is too large to eliminate.
  const FillPattern* pattern() const;
  // Returns the memory that the pattern and an exact counter will hold, or 0 if
  // the fill is too large for them.
  double EliminationBytes() const;

 private:
  const Ordering* ordering() const;

  Lazy<Ordering> ordering_;
  Lazy<std::optional<FillPattern>> pattern_;
};

// Returns a counter that works by elimination. graph.pattern() must not be
// null.
std::unique_ptr<Counter> NewExactTreeCounter(const FilledGraph& graph);

}  // namespace saddle

#endif  // CORE_COUNTING_TREE_COUNTER_H_
