#include "core/graphs/blocks.h"

#include <algorithm>
#include <utility>

#include "core/base/kernels.h"

namespace saddle {

std::vector<Edge> EdgesOf(const Graph& graph) {
  std::vector<Edge> edges(graph.tails.size());
  for (int e = 0; e < Size(edges); ++e) {
    edges[e] = {e, graph.tails[e], graph.heads[e]};
  }
  return edges;
}

std::span<const Block> BlockFinder::Group(int num_vertices,
                                          std::span<Edge> edges) {
  vertices_.assign(num_vertices, {});
  next_end_.resize(2 * edges.size());
  grouped_.clear();
  blocks_.clear();
  for (int e = 0; e < Size(edges); ++e) {
    const Edge& edge = edges[e];
    if (edge.u == edge.v) {
      open_edges_.push_back(e);
      Emit(e, edges);
      continue;
    }
    const int end = 2 * e;
    next_end_[end] = std::exchange(vertices_[edge.u].next_end, end);
    next_end_[end + 1] = std::exchange(vertices_[edge.v].next_end, end + 1);
  }
  for (int root = 0; root < num_vertices; ++root) {
    if (vertices_[root].depth < 0) Search(root, edges);
  }
  std::copy(grouped_.begin(), grouped_.end(), edges.begin());
  return blocks_;
}

void BlockFinder::Search(int root, std::span<const Edge> edges) {
  vertices_[root].depth = 0;
  path_.assign(1, root);
  while (true) {
    Vertex& at = vertices_[path_.back()];
    if (at.next_end < 0) {
      path_.pop_back();
      if (path_.empty()) return;
      Vertex& parent = vertices_[path_.back()];
      parent.low = std::min(parent.low, at.low);
      if (at.low >= parent.depth) Emit(at.entered_by, edges);
      continue;
    }
    const int end = std::exchange(at.next_end, next_end_[at.next_end]);
    const int e = end / 2;
    const int other = end % 2 == 0 ? edges[e].v : edges[e].u;
    Vertex& to = vertices_[other];
    if (e == at.entered_by || to.depth > at.depth) continue;
    open_edges_.push_back(e);
    if (to.depth >= 0) {
      at.low = std::min(at.low, to.depth);
    } else {
      to.depth = to.low = at.depth + 1;
      to.entered_by = e;
      path_.push_back(other);
    }
  }
}

// Makes a new block from the edges on the stack `open_edges_`, down to and
// including `first_edge`.
void BlockFinder::Emit(int first_edge, std::span<const Edge> edges) {
  Block block{Size(grouped_), 0, 0};
  const auto number = [&](int v) {
    Vertex& vertex = vertices_[v];
    if (std::exchange(vertex.block, Size(blocks_)) != Size(blocks_)) {
      vertex.number = block.num_vertices++;
    }
    return vertex.number;
  };
  for (int e = -1; e != first_edge;) {
    e = open_edges_.back();
    open_edges_.pop_back();
    grouped_.push_back({edges[e].id, number(edges[e].u), number(edges[e].v)});
  }
  block.end = Size(grouped_);
  blocks_.push_back(block);
}

}  // namespace saddle
