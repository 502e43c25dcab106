#include "core/rounding/paths.h"

#include <algorithm>
#include <utility>

#include "core/base/abort.h"

namespace saddle {
namespace {

// Subtracting paths from a unit flow leaves up to this much by rounding.
constexpr double kNoFlow = 1e-13;

// Cancels flow that crosses one edge in both directions. Two paths that do so
// can swap their remainders, and then neither uses the edge.
void CancelOpposites(const Routes& routes, int num_edges, Out flow) {
  std::vector<int> first_arc(num_edges, -1);
  for (int a = 0; a < Size(flow); ++a) {
    const int opposite = std::exchange(first_arc[routes.edges[a]], a);
    if (opposite < 0) continue;
    const double both = std::min(flow[a], flow[opposite]);
    flow[a] -= both;
    flow[opposite] -= both;
  }
}

// Removes every cycle from `flow`, by a depth-first search along the arcs with
// flow. `out` lists the arcs that leave each vertex. The search passes over an
// arc only if it is empty, or leads to a vertex that is on no cycle.
void CancelCycles(const Arcs& arcs, const Buckets& out, Out flow) {
  constexpr int kOffTheWalk = -1;
  std::vector<int> passed(arcs.num_vertices);
  std::vector<int> position(arcs.num_vertices, kOffTheWalk);
  std::vector<int> walk;
  const auto is_done = [&](int v) { return passed[v] == Size(out[v]); };
  WorkMeter meter;
  for (int root = 0; root < arcs.num_vertices; ++root) {
    while (!is_done(root)) {
      meter.Add(10);
      const int at = walk.empty() ? root : arcs.heads[walk.back()];
      size_t kept = walk.size() - 1;
      if (position[at] != kOffTheWalk) {
        const auto cycle = std::span(walk).subspan(position[at]);
        const auto lightest =
            std::ranges::min_element(cycle, {}, [&](int a) { return flow[a]; });
        const double amount = flow[*lightest];
        for (const int a : cycle) flow[a] -= amount;
        meter.Add(cycle.size());
        kept = position[at] + (lightest - cycle.begin());
      } else if (!is_done(at)) {
        const int a = out[at][passed[at]];
        if (flow[a] <= 0 || is_done(arcs.heads[a])) {
          ++passed[at];
        } else {
          position[at] = Size(walk);
          walk.push_back(a);
        }
        continue;
      }
      for (; walk.size() > kept; walk.pop_back())
        position[arcs.tails[walk.back()]] = kOffTheWalk;
    }
  }
}

}  // namespace

std::function<void(Out)> NewCycleCanceller(const Routes& routes,
                                           int num_edges) {
  return
      [&routes, num_edges,
       out = Buckets(routes.arcs.num_vertices, routes.arcs.tails)](Out flow) {
        CancelOpposites(routes, num_edges, flow);
        CancelCycles(routes.arcs, out, flow);
      };
}

// Follows the heaviest arcs from the source, and takes away each path, cycle or
// dead end that it finds.
Vector PeelPaths(const Routes& routes, In given, VertexPool& pool) {
  const Arcs& arcs = routes.arcs;
  const Buckets out(arcs.num_vertices, arcs.tails);
  Vector flow(given.begin(), given.end());
  CancelOpposites(routes, pool.vertices().cols(), flow);
  std::vector<SparseRows::Entry> vertex;
  Vector weights;
  std::vector<int> position(arcs.num_vertices, -1);
  std::vector<int> walk;
  const auto lighter = [&](int a, int b) { return flow[a] < flow[b]; };
  const auto take_from = [&](int first) {
    const double amount =
        flow[*std::min_element(walk.begin() + first, walk.end(), lighter)];
    for (; Size(walk) > first; walk.pop_back()) {
      flow[walk.back()] -= amount;
      position[arcs.tails[walk.back()]] = -1;
    }
    return amount;
  };
  WorkMeter meter;
  while (true) {
    meter.Add(100);
    const int at = walk.empty() ? routes.source : arcs.heads[walk.back()];
    if (at == routes.target) {
      vertex.clear();
      for (const int a : walk) vertex.push_back({routes.edges[a], 1});
      std::ranges::sort(vertex, {}, &SparseRows::Entry::index);
      const int number = pool.Intern(vertex);
      weights.resize(pool.size());
      weights[number] += take_from(0);
    } else if (position[at] >= 0) {
      take_from(position[at]);
    } else if (const auto next =
                   std::max_element(out[at].begin(), out[at].end(), lighter);
               next != out[at].end() && flow[*next] > kNoFlow) {
      position[at] = Size(walk);
      walk.push_back(*next);
    } else if (walk.empty()) {
      return weights;
    } else {
      take_from(Size(walk) - 1);
    }
  }
}

Rounder NewWalkRounder(const Dag& dag, In point) {
  Vector shares(point.size());
  Vector mean(point.size());
  Vector reached(dag.num_nodes());
  reached[0] = 1;
  for (int node = 0; node < dag.num_nodes(); ++node) {
    double total = 0;
    for (const Dag::Arc arc : dag.From(node))
      total += shares[arc.element] = std::max(point[arc.element], 1e-300);
    for (const Dag::Arc arc : dag.From(node)) {
      shares[arc.element] /= total;
      reached[arc.head] += mean[arc.element] =
          reached[node] * shares[arc.element];
    }
  }
  const auto draw = [&dag, shares](Random& random, Out vertex) {
    std::fill(vertex.begin(), vertex.end(), 0.0);
    for (int node = 0; node + 1 < dag.num_nodes();) {
      double left = random.Uniform();
      Dag::Arc chosen{};
      for (const Dag::Arc arc : dag.From(node)) {
        if (shares[arc.element] > 1e-200) chosen = arc;
        left -= shares[arc.element];
        if (left < 0) break;
      }
      vertex[chosen.element] = 1;
      node = chosen.head;
    }
  };
  return {draw, std::move(mean)};
}

}  // namespace saddle
