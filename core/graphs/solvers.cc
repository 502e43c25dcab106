#include "core/graphs/solvers.h"

#include <lemon/capacity_scaling.h>
#include <lemon/dijkstra.h>
#include <lemon/gomory_hu.h>
#include <lemon/matching.h>
#include <lemon/network_simplex.h>
#include <lemon/preflow.h>
#include <lemon/smart_graph.h>

#include <cmath>
#include <memory>
#include <numeric>
#include <utility>

#include "core/base/abort.h"

namespace saddle {
namespace {

using lemon::SmartDigraph;
using lemon::SmartGraph;
__extension__ using Integer = __int128;

// Network simplex is fastest, but cannot be interrupted.
constexpr int kMaxSimplexArcs = 60'000;

// LEMON reads its maps all through a run, which is where we can interrupt it.
template <class Graph, class Item, class Number>
struct CostMap {
  using Key = Item;
  using Value = Number;
  Value operator[](Key key) const {
    meter.Add(20);
    return values[Graph::id(key)];
  }

  std::vector<Value> values;
  mutable WorkMeter meter;
};

// Writes sign·cost to `out` as integers, scaled so that the largest has about
// 96 bits. Returns the cost that one integer unit stands for.
double ToIntegers(const double* cost, int n, double sign,
                  std::vector<Integer>& out) {
  double largest = 0;
  for (int i = 0; i < n; ++i) largest = std::max(largest, std::abs(cost[i]));
  const int shift = largest > 0 ? 96 - std::ilogb(largest) : 0;
  out.resize(n);
  for (int i = 0; i < n; ++i)
    out[i] = static_cast<Integer>(std::ldexp(sign * cost[i], shift));
  return std::ldexp(1, -shift);
}

struct Digraph : SmartDigraph {
  explicit Digraph(const Arcs& arcs) {
    reserveNode(arcs.num_vertices);
    reserveArc(arcs.size());
    for (int v = 0; v < arcs.num_vertices; ++v) addNode();
    for (int a = 0; a < arcs.size(); ++a)
      addArc(nodeFromId(arcs.tails[a]), nodeFromId(arcs.heads[a]));
  }
};

// A LEMON graph of the edges that are not loops, since no matching or cut uses
// a loop. `original` has each edge's number in `edges`.
struct Undirected : SmartGraph {
  explicit Undirected(const Arcs& edges) {
    for (int v = 0; v < edges.num_vertices; ++v) addNode();
    for (int e = 0; e < edges.size(); ++e) {
      if (edges.tails[e] == edges.heads[e]) continue;
      addEdge(nodeFromId(edges.tails[e]), nodeFromId(edges.heads[e]));
      original.push_back(e);
    }
  }
  std::vector<int> original;
};

// The part of a graph that `source` reaches, renumbered in breadth-first order
// from 0. A search then finds a vertex's arcs and neighbours close together in
// memory, which on a large road map is much faster. Each vertex's arcs
// keep their order, so ties are broken as in the original graph.
struct BreadthFirstGraph {
  BreadthFirstGraph(const Arcs& arcs, int source)
      : numbers(arcs.num_vertices, -1) {
    std::vector<int> starts(arcs.num_vertices + 1);
    for (const int tail : arcs.tails) ++starts[tail];
    std::partial_sum(starts.begin(), starts.end(), starts.begin());
    std::vector<std::pair<int, int>> by_tail(arcs.size());  // Arc and head.
    for (int a = arcs.size() - 1; a >= 0; --a)
      by_tail[--starts[arcs.tails[a]]] = {a, arcs.heads[a]};
    graph.reserveNode(arcs.num_vertices);
    graph.reserveArc(arcs.size());
    original.reserve(arcs.size());
    std::vector<int> queue{source};
    numbers[source] = SmartDigraph::id(graph.addNode());
    for (int tail = 0; tail < graph.nodeNum(); ++tail) {
      // This search itself jumps about in memory, so it fetches ahead for the
      // vertices that are waiting in the queue.
      if (tail + 2 * kFetchAhead < graph.nodeNum()) {
        __builtin_prefetch(&starts[queue[tail + 2 * kFetchAhead]]);
        __builtin_prefetch(by_tail.data() + starts[queue[tail + kFetchAhead]]);
      }
      for (int k = starts[queue[tail]]; k < starts[queue[tail] + 1]; ++k) {
        const auto [arc, head] = by_tail[k];
        if (numbers[head] < 0) {
          numbers[head] = SmartDigraph::id(graph.addNode());
          queue.push_back(head);
        }
        graph.addArc(SmartDigraph::nodeFromId(tail),
                     SmartDigraph::nodeFromId(numbers[head]));
        original.push_back(arc);
      }
    }
  }

  static constexpr int kFetchAhead = 16;

  SmartDigraph graph;
  std::vector<int> numbers;   // Each original vertex's number here, or -1.
  std::vector<int> original;  // Each arc's number in the original graph.
};

struct InterruptibleHeap : lemon::BinHeap<Integer, lemon::RangeMap<int>> {
  using BinHeap::BinHeap;
  void pop() {
    thread_local WorkMeter meter;
    meter.Add(200);
    BinHeap::pop();
  }
};

template <class Algorithm>
FlowSolver FlowSolverWith(const Arcs& arcs, const std::vector<int>& supplies) {
  struct State {
    explicit State(const Arcs& arcs) : graph(arcs), algorithm(graph) {}
    Digraph graph;
    Algorithm algorithm;
    CostMap<SmartDigraph, SmartDigraph::Arc, Integer> costs;
  };
  const auto state = std::make_shared<State>(arcs);
  state->algorithm.upperMap(lemon::ConstMap<SmartDigraph::Arc, int>(1));
  state->algorithm.supplyMap(
      CostMap<SmartDigraph, SmartDigraph::Node, int>{supplies, {}});
  return [state](const double* cost, double* flow, double* reduced) {
    auto& [graph, algorithm, costs] = *state;
    // The algorithm copies the costs, so its own work is not counted as it
    // goes.
    CountWork(400.0 * graph.arcNum());
    const double unit = ToIntegers(cost, graph.arcNum(), 1, costs.values);
    if (algorithm.costMap(costs).run() != Algorithm::OPTIMAL) return false;
    for (int a = 0; a < graph.arcNum(); ++a) {
      const SmartDigraph::Arc arc = SmartDigraph::arcFromId(a);
      flow[a] = algorithm.flow(arc);
      if (reduced == nullptr) continue;
      const Integer drop = algorithm.potential(graph.source(arc)) -
                           algorithm.potential(graph.target(arc));
      reduced[a] = unit * static_cast<double>(costs.values[a] + drop);
    }
    return true;
  };
}

}  // namespace

FlowSolver NewFlowSolver(const Arcs& arcs, const std::vector<int>& supplies) {
  using Simplex = lemon::NetworkSimplex<SmartDigraph, int, Integer>;
  using Scaling =
      lemon::CapacityScaling<SmartDigraph, int,
                             Integer>::SetHeap<InterruptibleHeap>::Create;
  return arcs.size() <= kMaxSimplexArcs
             ? FlowSolverWith<Simplex>(arcs, supplies)
             : FlowSolverWith<Scaling>(arcs, supplies);
}

MatchingSolver NewMatchingSolver(const Arcs& edges) {
  return [graph = std::make_shared<Undirected>(edges), n = edges.size()](
             const double* cost, double* matching) {
    // Reading the weights is only a third of the algorithm's work, on meshes.
    CountWork(500.0 * n);
    std::vector<Integer> gains;
    ToIntegers(cost, n, -1, gains);
    CostMap<SmartGraph, SmartGraph::Edge, Integer> weights;
    for (const int e : graph->original) weights.values.push_back(gains[e]);
    lemon::MaxWeightedPerfectMatching<SmartGraph, decltype(weights)> algorithm(
        *graph, weights);
    if (!algorithm.run()) return false;
    std::fill_n(matching, n, 0.0);
    for (int e = 0; e < graph->edgeNum(); ++e) {
      if (algorithm.matching(SmartGraph::edgeFromId(e)))
        matching[graph->original[e]] = 1;
    }
    return true;
  };
}

CutSolver NewCutSolver(const Arcs& arcs, int source, int target) {
  return [graph = std::make_shared<Digraph>(arcs), source,
          target](const double* cost) {
    CostMap<SmartDigraph, SmartDigraph::Arc, Integer> capacities;
    ToIntegers(cost, graph->arcNum(), 1, capacities.values);
    lemon::Preflow<SmartDigraph, decltype(capacities)> algorithm(
        *graph, capacities, SmartDigraph::nodeFromId(source),
        SmartDigraph::nodeFromId(target));
    algorithm.runMinCut();
    std::vector<bool> side(graph->nodeNum());
    for (int v = 0; v < graph->nodeNum(); ++v)
      side[v] = algorithm.minCut(SmartDigraph::nodeFromId(v));
    return side;
  };
}

std::vector<double> MaximumFlow(const Arcs& arcs, int source, int target,
                                const double* capacities) {
  const Digraph graph(arcs);
  CostMap<SmartDigraph, SmartDigraph::Arc, Integer> limits;
  const double unit = ToIntegers(capacities, arcs.size(), 1, limits.values);
  lemon::Preflow<SmartDigraph, decltype(limits)> algorithm(
      graph, limits, SmartDigraph::nodeFromId(source),
      SmartDigraph::nodeFromId(target));
  algorithm.run();
  std::vector<double> flow(arcs.size());
  for (int a = 0; a < arcs.size(); ++a)
    flow[a] =
        unit * static_cast<double>(algorithm.flow(SmartDigraph::arcFromId(a)));
  return flow;
}

CutTree FindCutTree(const Arcs& edges, const double* weights) {
  const Undirected graph(edges);
  CostMap<SmartGraph, SmartGraph::Edge, double> capacities;
  for (const int e : graph.original) capacities.values.push_back(weights[e]);
  lemon::GomoryHu<SmartGraph, decltype(capacities)> algorithm(graph,
                                                              capacities);
  algorithm.run();
  CutTree tree;
  for (int v = 0; v < edges.num_vertices; ++v) {
    const SmartGraph::Node node = SmartGraph::nodeFromId(v);
    tree.parents.push_back(SmartGraph::id(algorithm.predNode(node)));
    tree.weights.push_back(algorithm.predValue(node));
  }
  return tree;
}

PathSolver NewPathSolver(const Arcs& arcs, int source, int target) {
  const auto near = std::make_shared<BreadthFirstGraph>(arcs, source);
  return [near, target = near->numbers[target]](const double* cost) {
    std::vector<int> path;
    if (target < 0) return path;
    CostMap<SmartDigraph, SmartDigraph::Arc, double> lengths;
    lengths.values.reserve(near->original.size());
    for (const int a : near->original) lengths.values.push_back(cost[a]);
    lemon::Dijkstra<SmartDigraph, decltype(lengths)> algorithm(near->graph,
                                                               lengths);
    SmartDigraph::Node at = SmartDigraph::nodeFromId(target);
    if (!algorithm.run(SmartDigraph::nodeFromId(0), at)) return path;
    for (; SmartDigraph::id(at) != 0; at = algorithm.predNode(at))
      path.push_back(near->original[SmartDigraph::id(algorithm.predArc(at))]);
    return path;
  };
}

std::vector<double> DistancesFrom(const Arcs& arcs, int source,
                                  const double* lengths) {
  const Digraph graph(arcs);
  const CostMap<SmartDigraph, SmartDigraph::Arc, double> map{
      {lengths, lengths + arcs.size()}, {}};
  lemon::Dijkstra<SmartDigraph, std::decay_t<decltype(map)>> algorithm(graph,
                                                                       map);
  algorithm.run(SmartDigraph::nodeFromId(source));
  std::vector<double> distances(arcs.num_vertices, HUGE_VAL);
  for (int v = 0; v < arcs.num_vertices; ++v) {
    const SmartDigraph::Node node = SmartDigraph::nodeFromId(v);
    if (algorithm.reached(node)) distances[v] = algorithm.dist(node);
  }
  return distances;
}

std::vector<MatchingRole> MatchingRoles(const Arcs& edges) {
  using Algorithm = lemon::MaxMatching<SmartGraph>;
  const Undirected graph(edges);
  Algorithm algorithm(graph);
  algorithm.run();
  std::vector<MatchingRole> roles(edges.num_vertices, MatchingRole::kOther);
  for (int v = 0; v < edges.num_vertices; ++v) {
    const Algorithm::Status status =
        algorithm.status(SmartGraph::nodeFromId(v));
    if (status == Algorithm::EVEN) roles[v] = MatchingRole::kMissable;
    if (status == Algorithm::ODD) roles[v] = MatchingRole::kBarrier;
  }
  return roles;
}

}  // namespace saddle
