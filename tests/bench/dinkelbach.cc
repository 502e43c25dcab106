// A peer for interdiction on two-way roads: LEMON's network simplex inside
// Dinkelbach's iteration ("On nonlinear fractional programming"). It prints its
// seconds and the value, and gives no strategy for the checkpoints.
//
// Its input is "VERTICES SOURCE TARGET K", and then "TAIL HEAD WEIGHT" for each
// road. A road carries 1/weight for nothing, and more at its weight. The value
// is the least (k + cost)/flow.
#include <lemon/network_simplex.h>
#include <lemon/smart_graph.h>

#include <chrono>
#include <cmath>
#include <iostream>
#include <utility>

int main() {
  using Graph = lemon::SmartDigraph;
  constexpr double kUnit = 1e7;  // LEMON needs whole numbers.
  constexpr int64_t kPlenty = 1e13;
  Graph graph;
  Graph::ArcMap<int64_t> room(graph);
  Graph::ArcMap<int64_t> cost(graph);
  const auto add = [&](int tail, int head, int64_t most, int64_t price) {
    const Graph::Arc arc =
        graph.addArc(Graph::nodeFromId(tail), Graph::nodeFromId(head));
    room[arc] = most;
    cost[arc] = price;
    return arc;
  };
  int vertices = 0;
  int source = 0;
  int target = 0;
  double k = 0;
  std::cin >> vertices >> source >> target >> k;
  for (int v = 0; v < vertices; ++v) graph.addNode();
  int tail = 0;
  int head = 0;
  for (double weight = 0; std::cin >> tail >> head >> weight;) {
    for (int way = 0; way < 2; ++way, std::swap(tail, head)) {
      add(tail, head, std::llround(kUnit / weight), 0);
      add(tail, head, kPlenty, std::llround(kUnit * weight));
    }
  }
  const Graph::Arc back = add(target, source, kPlenty, 0);

  const auto start = std::chrono::steady_clock::now();
  lemon::NetworkSimplex<Graph, int64_t> simplex(graph);
  // The first flow is the largest that costs nothing.
  double value = 1 / kUnit;
  for (double before = INFINITY; std::abs(before - value) > 1e-6 * value;) {
    cost[back] = -std::llround(kUnit * value);
    simplex.upperMap(room).costMap(cost).run();
    const auto flow = static_cast<double>(simplex.flow(back));
    const double paid =
        simplex.totalCost<double>() - flow * static_cast<double>(cost[back]);
    before = std::exchange(value, (k * kUnit + paid / kUnit) / flow);
  }
  const std::chrono::duration<double> spent =
      std::chrono::steady_clock::now() - start;
  std::cout.precision(10);
  std::cout << spent.count() << " " << value << "\n";
}
