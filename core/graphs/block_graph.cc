#include "core/graphs/block_graph.h"

#include "core/base/kernels.h"

namespace saddle {

BlockGraph::BlockGraph(const Graph& graph) : num_edges_(Size(graph.tails)) {
  std::vector<Edge> all = EdgesOf(graph);
  BlockFinder finder;
  for (const Block& block : finder.Group(graph.num_vertices, all)) {
    if (block.num_vertices == 1) continue;
    const int count = block.end - block.begin;
    if (count == 1) {
      bridges_.push_back(all[block.begin].id);
      continue;
    }
    blocks_.push_back({Size(edges_), Size(edges_) + count, block.num_vertices});
    for (int e = block.begin; e < block.end; ++e) {
      edges_.push_back(
          {all[e].id, num_vertices_ + all[e].u, num_vertices_ + all[e].v});
    }
    num_vertices_ += block.num_vertices;
  }
}

std::vector<Edge> BlockGraph::EdgesByBlock() const {
  std::vector<Edge> edges = edges_;
  int first = 0;
  for (const Block& block : blocks_) {
    for (int e = block.begin; e < block.end; ++e) {
      edges[e].u -= first;
      edges[e].v -= first;
    }
    first += block.num_vertices;
  }
  return edges;
}

}  // namespace saddle
