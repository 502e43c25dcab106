#ifndef CORE_GRAPHS_BLOCKS_H_
#define CORE_GRAPHS_BLOCKS_H_

#include <span>
#include <vector>

#include "saddle/game.h"

namespace saddle {

struct Edge {
  int id;
  int u;
  int v;
};

std::vector<Edge> EdgesOf(const Graph& graph);

// A run of edges that is a 2-connected subgraph, a bridge (one edge on two
// vertices) or a loop (one vertex). Spanning trees choose in each block
// independently.
struct Block {
  int begin;
  int end;
  int num_vertices;
};

// Finds a graph's blocks by Hopcroft and Tarjan's depth-first search, without
// recursion, in O(vertices + edges).
class BlockFinder {
 public:
  // Groups `edges` by block and renumbers the vertices of each block from 0.
  // The result is valid until the next call.
  std::span<const Block> Group(int num_vertices, std::span<Edge> edges);

 private:
  struct Vertex {
    int next_end = -1;  // The first unexplored half-edge.
    int depth = -1;
    int low = 0;
    int entered_by = -1;
    int block = -1;  // The last block that numbered this vertex.
    int number = 0;
  };

  void Search(int root, std::span<const Edge> edges);
  void Emit(int first_edge, std::span<const Edge> edges);

  std::vector<Vertex> vertices_;
  std::vector<int> next_end_;
  std::vector<int> path_;
  std::vector<int> open_edges_;
  std::vector<Edge> grouped_;
  std::vector<Block> blocks_;
};

}  // namespace saddle

#endif  // CORE_GRAPHS_BLOCKS_H_
