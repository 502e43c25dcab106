#include "core/graphs/routes.h"

#include <algorithm>
#include <utility>

#include "core/base/kernels.h"
#include "core/graphs/blocks.h"

namespace saddle {
namespace {

// Returns which vertices can be reached from `start` without passing through
// `stop`. Unless `forward`, arcs are followed from head to tail.
std::vector<bool> Reached(const Arcs& arcs, int start, int stop, bool forward) {
  const Buckets from(arcs.num_vertices, forward ? arcs.tails : arcs.heads);
  std::vector<bool> seen(arcs.num_vertices);
  std::vector<int> queue{start};
  seen[start] = true;
  for (size_t next = 0; next < queue.size(); ++next) {
    if (queue[next] == stop) continue;
    for (const int a : from[queue[next]]) {
      const int v = forward ? arcs.heads[a] : arcs.tails[a];
      if (!seen[v]) queue.push_back(v);
      seen[v] = true;
    }
  }
  return seen;
}

// Drops the arcs that point back toward the source, where the routes consist of
// a single undirected path.
void KeepOnePath(Routes& routes) {
  const Vector lengths(routes.edges.size(), 1);
  Routes only{{routes.arcs.num_vertices}, {}, routes.source, routes.target};
  for (const int a : NewPathSolver(routes.arcs, routes.source,
                                   routes.target)(lengths.data())) {
    only.arcs.Add(routes.arcs.tails[a], routes.arcs.heads[a]);
    only.edges.push_back(routes.edges[a]);
  }
  routes = std::move(only);
}

}  // namespace

Routes UsableRoutes(const Graph& graph, int source, int target) {
  const int m = Size(graph.tails);
  // Every simple path forms a cycle with an added edge between the source and
  // the target, so it lies within that edge's block.
  std::vector<Edge> edges = EdgesOf(graph);
  edges.push_back({m, source, target});
  std::vector<bool> in_block(m + 1);
  bool one_path = false;
  BlockFinder finder;
  for (const Block& block : finder.Group(graph.num_vertices, edges)) {
    const auto members =
        std::span(edges).subspan(block.begin, block.end - block.begin);
    if (std::ranges::none_of(members,
                             [&](const Edge& edge) { return edge.id == m; }))
      continue;
    for (const Edge& edge : members) in_block[edge.id] = true;
    one_path = Size(members) == block.num_vertices;
  }
  const Arcs all = BothWays(graph);
  // Without directions, every vertex of that block is on some path.
  const auto reached = [&](int from, int to, bool forward) {
    return graph.directed ? Reached(all, from, to, forward)
                          : std::vector<bool>(all.num_vertices, true);
  };
  const std::vector<bool> after_source = reached(source, target, true);
  const std::vector<bool> before_target = reached(target, source, false);
  Routes routes{{all.num_vertices}, {}, source, target};
  for (int a = 0; a < all.size(); ++a) {
    const int tail = all.tails[a];
    const int head = all.heads[a];
    if (!in_block[a % m] || !after_source[tail] || !before_target[head] ||
        tail == target || head == source)
      continue;
    routes.arcs.Add(tail, head);
    routes.edges.push_back(a % m);
  }
  if (!graph.directed && one_path) KeepOnePath(routes);
  return routes;
}

std::optional<Dag> ToDag(const Routes& routes) {
  const Arcs& arcs = routes.arcs;
  const Buckets out(arcs.num_vertices, arcs.tails);
  std::vector<int> waiting(arcs.num_vertices);
  for (const int head : arcs.heads) ++waiting[head];
  std::vector<int> number(arcs.num_vertices, -1);
  std::vector<int> order{routes.source};
  for (int next = 0; next < Size(order); ++next) {
    number[order[next]] = next;
    for (const int a : out[order[next]]) {
      if (--waiting[arcs.heads[a]] == 0) order.push_back(arcs.heads[a]);
    }
  }
  if (number[routes.target] < 0) return std::nullopt;
  Dag dag;
  for (const int v : order) {
    for (const int a : out[v])
      dag.arcs.push_back({number[arcs.heads[a]], routes.edges[a]});
    dag.EndNode();
  }
  return dag;
}

}  // namespace saddle
