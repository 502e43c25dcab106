// The product distribution over the spanning forests of a graph.
#ifndef CORE_COUNTING_TREE_COUNTER_H_
#define CORE_COUNTING_TREE_COUNTER_H_

#include <memory>
#include <optional>
#include <vector>

#include "core/base/lazy.h"
#include "core/capabilities/strategy_set.h"
#include "core/graphs/blocks.h"
#include "core/linear/fill_pattern.h"

namespace saddle {

// A graph as loops, bridges, and the blocks in which a tree has a choice.
// Thread-safe; the analysis of the fill is done on first use.
class BlockGraph {
 public:
  explicit BlockGraph(const Graph& graph);

  int num_edges() const { return num_edges_; }
  const std::vector<int>& bridges() const { return bridges_; }
  // The blocks with cycles, as one graph in which they share no vertex. Each
  // has a run of the edges, and the next run of the vertices.
  const std::vector<Block>& blocks() const { return blocks_; }
  const std::vector<Edge>& edges() const { return edges_; }
  int num_vertices() const { return num_vertices_; }

  // Null if the fill is too large to eliminate.
  const FillPattern* pattern() const;
  // What the pattern and an exact counter will hold; 0 if there can be none.
  double EliminationBytes() const;

 private:
  const Ordering* ordering() const;

  int num_edges_;
  int num_vertices_ = 0;
  std::vector<int> bridges_;
  std::vector<Block> blocks_;
  std::vector<Edge> edges_;
  Lazy<Ordering> ordering_;
  Lazy<std::optional<FillPattern>> pattern_;
};

// Requires graph.pattern().
std::unique_ptr<Counter> NewExactTreeCounter(const BlockGraph& graph);

}  // namespace saddle

#endif  // CORE_COUNTING_TREE_COUNTER_H_
