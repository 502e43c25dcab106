// A simple path from the source to the target.
#include <algorithm>
#include <utility>

#include "core/base/abort.h"
#include "core/base/blocks.h"
#include "core/base/wide.h"
#include "core/counting/dag_counter.h"
#include "core/game/checks.h"
#include "core/graphs/arcs.h"
#include "core/lp/description.h"
#include "core/sets/examples.h"
#include "core/sets/registry.h"

namespace saddle {
namespace {

// The arcs that a path may use, each with its edge.
struct Routes {
  Arcs arcs;
  std::vector<int> edges;
  int source;
  int target;
};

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

// Drops arcs that no simple path can use, so that a cycle among them does no
// harm.
Routes UsableRoutes(const SetSpec& spec) {
  const int m = Size(spec.graph.tails);
  // A path closes a cycle with an edge from the target to the source.
  std::vector<Edge> edges = EdgesOf(spec.graph);
  edges.push_back({m, spec.source, spec.target});
  std::vector<bool> in_block(m + 1);
  BlockFinder finder;
  for (const Block& block : finder.Group(spec.graph.num_vertices, edges)) {
    const auto members =
        std::span(edges).subspan(block.begin, block.end - block.begin);
    if (std::ranges::none_of(members,
                             [&](const Edge& edge) { return edge.id == m; }))
      continue;
    for (const Edge& edge : members) in_block[edge.id] = true;
  }
  const Arcs all = BothWays(spec.graph);
  const std::vector<bool> after_source =
      Reached(all, spec.source, spec.target, true);
  const std::vector<bool> before_target =
      Reached(all, spec.target, spec.source, false);
  Routes routes{{all.num_vertices}, {}, spec.source, spec.target};
  for (int a = 0; a < all.size(); ++a) {
    const int tail = all.tails[a];
    const int head = all.heads[a];
    if (!in_block[a % m] || !after_source[tail] || !before_target[head] ||
        tail == spec.target || head == spec.source)
      continue;
    routes.arcs.Add(tail, head);
    routes.edges.push_back(a % m);
  }
  return routes;
}

// Absent if the routes have a cycle.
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

// If some path uses every edge of the routes, it is the only one: keep just its
// arcs. That is how an undirected graph without cycles loses its reverse arcs.
void OrientIfForced(Routes& routes) {
  std::vector<int> edges = routes.edges;
  std::sort(edges.begin(), edges.end());
  const Vector lengths(edges.size(), 1);
  const std::vector<int> path =
      NewPathSolver(routes.arcs, routes.source, routes.target)(lengths.data());
  if (std::unique(edges.begin(), edges.end()) - edges.begin() != Size(path))
    return;
  Routes only{{routes.arcs.num_vertices}, {}, routes.source, routes.target};
  for (const int a : path) {
    only.arcs.Add(routes.arcs.tails[a], routes.arcs.heads[a]);
    only.edges.push_back(routes.edges[a]);
  }
  routes = std::move(only);
}

class Paths : public StrategySet {
 public:
  Paths(int size, const Traits& traits, Routes routes)
      : StrategySet(size, traits), routes_(std::move(routes)) {}

  // Unit flows.
  std::unique_ptr<Description> Describe() const override {
    auto description =
        std::make_unique<Description>(size(), routes_.arcs.num_vertices);
    description->bounds[routes_.source] = 1;
    description->bounds[routes_.target] = -1;
    for (int a = 0; a < routes_.arcs.size(); ++a) {
      description->lift.Add(routes_.edges[a], 1);
      description->AddFlow(routes_.arcs.tails[a], routes_.arcs.heads[a]);
    }
    description->to_mixture = std::bind_front(&Paths::Peel, this);
    return description;
  }

  double EstimatedBytes() const override {
    return 400.0 * (size() + routes_.arcs.num_vertices);
  }

 protected:
  Routes routes_;

 private:
  // Follows the heaviest arcs from the source, and takes away each path found.
  // Cycles and dead ends, which only rounding leaves, are discarded.
  Vector Peel(In w, VertexPool& pool) const {
    const Arcs& arcs = routes_.arcs;
    const Buckets out(arcs.num_vertices, arcs.tails);
    Vector flow(w.begin(), w.end());
    Vector vertex(size());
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
      const int at = walk.empty() ? routes_.source : arcs.heads[walk.back()];
      if (at == routes_.target) {
        std::fill(vertex.begin(), vertex.end(), 0.0);
        for (const int a : walk) vertex[routes_.edges[a]] = 1;
        pool.AddWeight(vertex, take_from(0), weights);
      } else if (position[at] >= 0) {
        take_from(position[at]);
      } else if (const auto next =
                     std::max_element(out[at].begin(), out[at].end(), lighter);
                 next != out[at].end() && flow[*next] > 1e-13) {
        position[at] = Size(walk);
        walk.push_back(*next);
      } else if (walk.empty()) {
        return weights;
      } else {
        take_from(Size(walk) - 1);
      }
    }
  }
};

class CyclicPaths : public Paths {
 public:
  CyclicPaths(int size, Routes routes)
      : Paths(size, {.needs_nonnegative_costs = true}, std::move(routes)) {}

  Responder NewResponder() const override {
    return ResponderWith<Vector>(
        [this,
         solve = NewPathSolver(routes_.arcs, routes_.source, routes_.target)](
            Vector& costs, In cost, Out vertex) {
          costs.clear();
          for (const int e : routes_.edges)
            costs.push_back(std::max(cost[e], 0.0));
          for (const int a : solve(costs.data())) vertex[routes_.edges[a]] = 1;
        });
  }
};

class AcyclicPaths : public Paths {
 public:
  AcyclicPaths(int size, Routes routes, Dag dag)
      : Paths(size, {.counts = true, .max_log_weight = kMaxWideLog},
              std::move(routes)),
        dag_(std::move(dag)) {}

  Responder NewResponder() const override {
    struct Step {
      long double cost;  // From this node to the target.
      Dag::Arc arc;
    };
    return ResponderWith<std::vector<Step>>([this](std::vector<Step>& steps,
                                                   In cost, Out vertex) {
      const int last = dag_.num_nodes() - 1;
      steps.assign(last + 1, {kInfinity, {}});
      steps[last].cost = 0;
      for (int node = last - 1; node >= 0; --node) {
        for (const Dag::Arc arc : dag_.From(node)) {
          const long double total = cost[arc.element] + steps[arc.head].cost;
          if (total < steps[node].cost) steps[node] = {total, arc};
        }
      }
      for (int node = 0; node != last; node = steps[node].arc.head)
        vertex[steps[node].arc.element] = 1;
    });
  }

  std::unique_ptr<Counter> NewCounter() const override {
    return NewDagCounter(dag_);
  }
  std::unique_ptr<Smoother> NewSmoother() const override {
    return SmootherOf(NewCounter());
  }

  // A walk that leaves each node in proportion to the flow.
  Rounder NewRounder(In point) const override {
    Vector shares(size());
    Vector mean(size());
    Vector reached(dag_.num_nodes());
    reached[0] = 1;
    for (int node = 0; node < dag_.num_nodes(); ++node) {
      double total = 0;
      for (const Dag::Arc arc : dag_.From(node))
        total += shares[arc.element] = std::max(point[arc.element], 1e-300);
      for (const Dag::Arc arc : dag_.From(node)) {
        shares[arc.element] /= total;
        reached[arc.head] += mean[arc.element] =
            reached[node] * shares[arc.element];
      }
    }
    const auto draw = [this, shares](Random& random, Out vertex) {
      std::fill(vertex.begin(), vertex.end(), 0.0);
      for (int node = 0; node + 1 < dag_.num_nodes();) {
        double left = random.Uniform();
        Dag::Arc chosen{};
        for (const Dag::Arc arc : dag_.From(node)) {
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

 private:
  Dag dag_;
};

absl::StatusOr<Set> Make(const SetSpec& spec) {
  RETURN_IF_ERROR(CheckTerminals(spec));
  Routes routes = UsableRoutes(spec);
  if (routes.edges.empty()) {
    return Invalid("target is ", spec.target, ", which no path from source ",
                   spec.source,
                   " reaches, so there is no strategy. Check the edges and "
                   "their direction.");
  }
  if (!spec.graph.directed) OrientIfForced(routes);
  const int size = Size(spec.graph.tails);
  if (std::optional<Dag> dag = ToDag(routes))
    return std::make_shared<AcyclicPaths>(size, std::move(routes),
                                          *std::move(dag));
  return std::make_shared<CyclicPaths>(size, std::move(routes));
}

SetSpec Example(int size, Random& random) {
  const int kind = random.Below(4);
  Graph graph = RandomConnectingGraph(size, kind > 0, random);
  for (int e = 0; kind > 1 && e < size; ++e) {
    if (graph.tails[e] > graph.heads[e])
      std::swap(graph.tails[e], graph.heads[e]);
  }
  return {.graph = graph, .target = graph.num_vertices - 1};
}

}  // namespace

Family PathFamily() { return {"path", Make, Example}; }

}  // namespace saddle
