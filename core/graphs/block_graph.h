#ifndef CORE_GRAPHS_BLOCK_GRAPH_H_
#define CORE_GRAPHS_BLOCK_GRAPH_H_

#include <vector>

#include "core/graphs/blocks.h"

namespace saddle {

// A graph that is split into loops, bridges, and 2-connected blocks. A spanning
// tree has no loop and every bridge, so it has a choice only within the blocks.
class BlockGraph {
 public:
  explicit BlockGraph(const Graph& graph);

  int num_edges() const { return num_edges_; }
  const std::vector<int>& bridges() const { return bridges_; }
  // These three describe the blocks with cycles, as one graph in which the
  // blocks share no vertex. Each block has a range of the edges, and the next
  // range of the vertices. Both are in depth-first order, so neighbours tend to
  // be near in memory.
  const std::vector<Block>& blocks() const { return blocks_; }
  const std::vector<Edge>& edges() const { return edges_; }
  int num_vertices() const { return num_vertices_; }
  // Returns edges(), with each block's vertices numbered from 0.
  std::vector<Edge> EdgesByBlock() const;

 private:
  int num_edges_;
  int num_vertices_ = 0;
  std::vector<int> bridges_;
  std::vector<Block> blocks_;
  std::vector<Edge> edges_;
};

}  // namespace saddle

#endif  // CORE_GRAPHS_BLOCK_GRAPH_H_
