// The lexicographically optimal base of a graph, against the textbook method:
// Inc-Fix with one cold maximum flow for each vertex in each Newton step.
#include <benchmark/benchmark.h>
#include <lemon/preflow.h>
#include <lemon/smart_graph.h>

#include "core/submodular/inc_fix.h"
#include "core/submodular/objectives.h"
#include "tests/bench/timing.h"
#include "tests/support/brute_force.h"

namespace saddle::testing {
namespace {

// Returns the constraint that x violates most, if there is one. It uses Padberg
// and Wolsey's network, in which the cut around a vertex set U has the capacity
// x(E) + |U| - x(E[U]).
std::optional<Constraint> MostBroken(const Graph& graph, In x) {
  using Digraph = lemon::SmartDigraph;
  const int n = graph.num_vertices;
  Digraph network;
  for (int v = 0; v < n + 2; ++v) network.addNode();
  Digraph::ArcMap<double> capacity(network);
  const auto add = [&](int u, int v, double amount) {
    capacity[network.addArc(Digraph::nodeFromId(u), Digraph::nodeFromId(v))] =
        amount;
  };
  for (int v = 0; v < n; ++v) add(n, v, 0);
  for (int v = 0; v < n; ++v) add(v, n + 1, 1);
  for (int e = 0; e < Size(x); ++e) {
    for (const int v : {graph.tails[e], graph.heads[e]}) {
      add(v, graph.tails[e] + graph.heads[e] - v, x[e] / 2);
      capacity[Digraph::arcFromId(v)] += x[e] / 2;
    }
  }
  std::optional<Constraint> broken;
  double worst = 1e-8;
  for (int v = 0; v < n; ++v) {
    const double before = std::exchange(capacity[Digraph::arcFromId(v)], 2 * n);
    lemon::Preflow<Digraph, Digraph::ArcMap<double>> flow(
        network, capacity, Digraph::nodeFromId(n), Digraph::nodeFromId(n + 1));
    flow.runMinCut();
    capacity[Digraph::arcFromId(v)] = before;
    const double excess = Sum(x) + 1 - flow.flowValue();
    if (excess <= worst + 1e-9) continue;
    worst = excess;
    const auto inside = [&](int u) {
      return flow.minCut(Digraph::nodeFromId(u));
    };
    broken = {.capacity = -1};
    for (int u = 0; u < n; ++u) broken->capacity += inside(u) ? 1 : 0;
    for (int e = 0; e < Size(x); ++e) {
      if (inside(graph.tails[e]) && inside(graph.heads[e]))
        broken->elements.push_back(e);
    }
  }
  return broken;
}

// Backs off to where the most broken constraint is tight, until none is broken.
std::optional<Constraint> NewtonSearch(const Graph& graph, In from, In to) {
  std::optional<Constraint> blocking;
  Vector x(to.begin(), to.end());
  while (std::optional<Constraint> broken = MostBroken(graph, x)) {
    double at_start = 0;
    double at_x = 0;
    for (const int e : broken->elements) {
      at_start += from[e];
      at_x += x[e];
    }
    const double kept =
        std::max(broken->capacity - at_start, 0.0) / (at_x - at_start);
    if (!(kept < 1)) break;
    Combine(1 - kept, from, kept, x, x);
    blocking = std::move(broken);
  }
  return blocking;
}

void LexBaseAgainstTextbook(benchmark::State& state) {
  const Graph graph = Grid(27, 27);
  std::mt19937 random(1);
  const Vector weights = Uniform(Size(graph.tails), 0.8, 1.2, random);
  Vector ours;
  Vector theirs(weights.size());
  while (state.KeepRunning()) {
    const double seconds = BestSeconds(3, [&] {
      ours =
          LexBase(MakeSet("spanning_tree", {.graph = graph}).value(), weights)
              .value();
    });
    const double textbook = BestSeconds(1, [&] {
      IncFix(
          WeightedNorm(weights),
          [&](In from, In to) { return NewtonSearch(graph, from, to); },
          graph.num_vertices - 1, theirs);
    });
    state.counters["seconds"] = seconds;
    state.counters["textbook_seconds"] = textbook;
    state.counters["difference"] = Distance(ours, theirs);
  }
}
BENCHMARK(LexBaseAgainstTextbook)->Iterations(1);

}  // namespace
}  // namespace saddle::testing
