#include "core/families/examples.h"

#include <algorithm>
#include <utility>

namespace saddle {

Graph RandomGraph(int num_vertices, int edges, bool directed, Random& random) {
  Graph graph{.num_vertices = num_vertices, .directed = directed};
  for (int e = 0; e < edges; ++e) {
    graph.tails.push_back(random.Below(num_vertices));
    graph.heads.push_back(random.Below(num_vertices));
  }
  return graph;
}

std::vector<std::vector<int>> RandomLists(int count, int num_items,
                                          Random& random) {
  std::vector<std::vector<int>> lists(count);
  for (std::vector<int>& list : lists) {
    list.resize(random.Below(5));
    for (int& item : list) item = random.Below(num_items);
  }
  return lists;
}

Graph RandomBipartiteGraph(int edges, Random& random) {
  const int side = std::min(edges, 1 + edges / 4);
  Graph graph = RandomGraph(side, edges, false, random);
  graph.num_vertices = 2 * side;
  for (int e = 0; e < edges; ++e) {
    if (e < side) graph.tails[e] = graph.heads[e] = e;
    graph.tails[e] = 2 * graph.tails[e];
    graph.heads[e] = 2 * graph.heads[e] + 1;
    if (random.Below(3) == 0) std::swap(graph.tails[e], graph.heads[e]);
  }
  return graph;
}

Graph RandomConnectingGraph(int edges, bool directed, Random& random) {
  Graph graph = RandomGraph(2 + edges / 3, edges, directed, random);
  for (int v = 0; v + 1 < graph.num_vertices; ++v) {
    graph.tails[v] = v;
    graph.heads[v] = v + 1;
  }
  return graph;
}

}  // namespace saddle
