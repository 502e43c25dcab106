// A simple path from the source to the target.
#include <algorithm>
#include <utility>

#include "core/base/wide.h"
#include "core/capabilities/description.h"
#include "core/counting/dag_counter.h"
#include "core/families/examples.h"
#include "core/families/graph_checks.h"
#include "core/families/registry.h"
#include "core/graphs/routes.h"
#include "core/rounding/paths.h"

namespace saddle {
namespace {

class Paths : public StrategySet {
 public:
  Paths(int size, const Traits& traits, Routes routes)
      : StrategySet(size, traits), routes_(std::move(routes)) {}

  const Routes* routes() const override { return &routes_; }

  // Describes the paths as unit flows from the source to the target.
  std::unique_ptr<Description> Describe() const override {
    auto description =
        std::make_unique<Description>(size(), routes_.arcs.num_vertices);
    description->bounds[routes_.source] = 1;
    description->bounds[routes_.target] = -1;
    for (int a = 0; a < routes_.arcs.size(); ++a) {
      description->lift.Add(routes_.edges[a], 1);
      description->AddFlow(routes_.arcs.tails[a], routes_.arcs.heads[a]);
    }
    description->to_mixture = std::bind_front(PeelPaths, std::cref(routes_));
    if (!traits().needs_nonnegative_costs) return description;
    description->trim = NewCycleCanceller(routes_, size());
    description->from_point = std::bind_front(&Paths::FlowWithin, this);
    return description;
  }

  double EstimatedBytes() const override {
    return 150.0 * (size() + routes_.arcs.num_vertices);
  }

 protected:
  // Returns a unit flow, by arc, that uses no edge more than the point does.
  Vector FlowWithin(In point) const {
    Arcs used{routes_.arcs.num_vertices};
    std::vector<int> numbers;
    Vector capacities;
    for (int a = 0; a < routes_.arcs.size(); ++a) {
      if (point[routes_.edges[a]] <= 0) continue;
      used.Add(routes_.arcs.tails[a], routes_.arcs.heads[a]);
      numbers.push_back(a);
      capacities.push_back(point[routes_.edges[a]]);
    }
    const Vector found =
        MaximumFlow(used, routes_.source, routes_.target, capacities.data());
    // No arc enters the source.
    double sent = 0;
    for (int k = 0; k < used.size(); ++k)
      sent += used.tails[k] == routes_.source ? found[k] : 0;
    Vector flow(routes_.arcs.size());
    for (int k = 0; sent > 0 && k < used.size(); ++k)
      flow[numbers[k]] = found[k] / sent;
    return flow;
  }

  // Returns a breach if the point has an amount on an edge that no path can
  // use.
  std::optional<Breach> StrayBreach(In point) const {
    std::vector<bool> usable(size());
    for (const int e : routes_.edges) usable[e] = true;
    for (int e = 0; e < size(); ++e) {
      if (usable[e] || point[e] <= kFeasibility) continue;
      return Breach{point[e], absl::StrCat("edge ", e, " has ", point[e],
                                           ", but is on no simple path")};
    }
    return std::nullopt;
  }

  Routes routes_;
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

  Vector MixtureWithin(In point, VertexPool& pool) const override {
    return PeelPaths(routes_, FlowWithin(point), pool);
  }

  // Tests that the point's amounts add up to at least 1 across every cut. That
  // holds exactly when some mixture of paths uses no edge more than the point
  // does.
  MembershipTest NewConstraintTest() const override {
    return [this](In point) -> std::optional<Breach> {
      if (std::optional<Breach> breach = StrayBreach(point)) return breach;
      Arcs used{routes_.arcs.num_vertices};
      Vector amounts;
      for (int a = 0; a < routes_.arcs.size(); ++a) {
        if (point[routes_.edges[a]] <= 0) continue;
        used.Add(routes_.arcs.tails[a], routes_.arcs.heads[a]);
        amounts.push_back(point[routes_.edges[a]]);
      }
      const std::vector<bool> side =
          NewCutSolver(used, routes_.source, routes_.target)(amounts.data());
      double crossing = 0;
      for (int a = 0; a < used.size(); ++a)
        crossing +=
            side[used.tails[a]] && !side[used.heads[a]] ? amounts[a] : 0;
      if (crossing >= 1 - kFeasibility) return std::nullopt;
      return Breach{1 - crossing,
                    absl::StrCat("only ", crossing,
                                 " can get from the source to the target, "
                                 "and not 1")};
    };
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
      long double cost;  // The least cost from this node to the target.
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

  Rounder NewRounder(In point) const override {
    return NewWalkRounder(dag_, point);
  }

  // The points are exactly the unit flows.
  MembershipTest NewConstraintTest() const override {
    return [this](In point) {
      if (std::optional<Breach> breach = StrayBreach(point)) return breach;
      Vector flow;
      for (const int e : routes_.edges) flow.push_back(point[e]);
      std::vector<int> supplies(routes_.arcs.num_vertices);
      supplies[routes_.source] = 1;
      supplies[routes_.target] = -1;
      return BalanceBreach(routes_.arcs, flow, supplies);
    };
  }

 private:
  Dag dag_;
};

absl::StatusOr<Set> MakePath(const SetSpec& spec) {
  RETURN_IF_ERROR(CheckTerminals(spec));
  Routes routes = UsableRoutes(spec.graph, spec.source, spec.target);
  if (routes.edges.empty()) {
    return Invalid("target is ", spec.target, ", which no path from source ",
                   spec.source,
                   " reaches, so there is no strategy. Check the edges and "
                   "their direction.");
  }
  const int size = Size(spec.graph.tails);
  if (std::optional<Dag> dag = ToDag(routes))
    return std::make_shared<AcyclicPaths>(size, std::move(routes),
                                          *std::move(dag));
  return std::make_shared<CyclicPaths>(size, std::move(routes));
}

SetSpec PathExample(int size, Random& random) {
  const int kind = random.Below(4);
  Graph graph = RandomConnectingGraph(size, kind > 0, random);
  for (int e = 0; kind > 1 && e < size; ++e) {
    if (graph.tails[e] > graph.heads[e])
      std::swap(graph.tails[e], graph.heads[e]);
  }
  return {.graph = graph, .target = graph.num_vertices - 1};
}

}  // namespace

Family PathFamily() { return {"path", MakePath, PathExample}; }

}  // namespace saddle
