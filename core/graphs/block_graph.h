#ifndef CORE_GRAPHS_BLOCK_GRAPH_H_
#define CORE_GRAPHS_BLOCK_GRAPH_H_

#include <vector>

#include "core/graphs/blocks.h"

namespace saddle {

// A graph as loops, bridges, and the blocks in which a tree has a choice.
class BlockGraph {
 public:
  explicit BlockGraph(const Graph& graph);

  int num_edges() const { return num_edges_; }
  const std::vector<int>& bridges() const { return bridges_; }
  // The blocks with cycles, as one graph in which they share no vertex. Each
  // has a run of the edges, and the next run of the vertices. Both are in the
  // order of a search, so neighbours tend to be near in memory.
  const std::vector<Block>& blocks() const { return blocks_; }
  const std::vector<Edge>& edges() const { return edges_; }
  int num_vertices() const { return num_vertices_; }
  // The same edges, with each block's vertices numbered from 0.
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
