#include "core/families/unit_flows.h"

#include <numeric>
#include <utility>

#include "core/base/lazy.h"
#include "core/base/wide.h"
#include "core/capabilities/description.h"
#include "core/counting/flow_chain.h"
#include "core/counting/flow_diagram.h"
#include "core/rounding/cycle_rounding.h"

namespace saddle {
namespace {

// With a decision diagram of more arcs than this, smoothing is slower than the
// LP.
constexpr int kMaxSmootherArcs = 50'000;

class UnitFlows : public StrategySet {
 public:
  UnitFlows(Arcs arcs, std::vector<int> supplies)
      : StrategySet(arcs.size(),
                    {.counts = true, .max_log_weight = kMaxWideLog}),
        arcs_(std::move(arcs)),
        supplies_(std::move(supplies)) {}

  Responder NewResponder() const override {
    return [solve = NewFlowSolver(arcs_, supplies_)](In cost, Out vertex) {
      solve(cost.data(), vertex.data(), nullptr);
    };
  }

  std::unique_ptr<Counter> NewCounter() const override {
    const auto& dag = diagram_.Get(
        [this] { return FlowDiagram(arcs_, supplies_, kMaxDiagramArcs); });
    return dag ? NewDagCounter(*dag) : NewFlowChain(arcs_, supplies_);
  }

  std::unique_ptr<Smoother> NewSmoother() const override {
    const auto& dag = small_diagram_.Get(
        [this] { return FlowDiagram(arcs_, supplies_, kMaxSmootherArcs); });
    return dag ? SmootherOf(NewDagCounter(*dag)) : nullptr;
  }

  std::unique_ptr<Description> Describe() const override {
    // An arc's bound of 1 is implied if its tail only sends, and sends 1.
    std::vector<bool> receives(arcs_.num_vertices);
    for (const int head : arcs_.heads) receives[head] = true;
    auto description =
        std::make_unique<Description>(size(), arcs_.num_vertices);
    description->bounds.assign(supplies_.begin(), supplies_.end());
    for (int a = 0; a < size(); ++a) {
      const int tail = arcs_.tails[a];
      description->lift.Add(a, 1);
      description->AddFlow(
          tail, arcs_.heads[a],
          !receives[tail] && supplies_[tail] <= 1 ? kInfinity : 1);
    }
    return description;
  }

  // Returns an empty Rounder if `point` is not in the set. The caller then
  // refuses the point, and says why.
  Rounder NewRounder(In point) const override {
    return NewMembershipTest()(point) ? Rounder()
                                      : NewCycleRounder(arcs_, point);
  }

  MembershipTest NewConstraintTest() const override {
    return [this](In point) { return BalanceBreach(arcs_, point, supplies_); };
  }

  double EstimatedBytes() const override {
    return 400.0 * (size() + arcs_.num_vertices);
  }
  // A layer of the diagram has at most one node for each subset of the arcs.
  double CountingBytes() const override {
    return 200.0 * size() +
           40 * std::min<double>(kMaxDiagramArcs,
                                 std::ldexp(4, std::min(size(), 30)));
  }

 private:
  Arcs arcs_;
  std::vector<int> supplies_;
  Lazy<std::optional<Dag>> diagram_;
  Lazy<std::optional<Dag>> small_diagram_;
};

}  // namespace

Set MakeUnitFlows(Arcs arcs, std::vector<int> supplies) {
  if (std::accumulate(supplies.begin(), supplies.end(), int64_t{0}) != 0)
    return nullptr;
  const Vector costs(arcs.size());
  Vector flow(costs.size());
  if (!NewFlowSolver(arcs, supplies)(costs.data(), flow.data(), nullptr))
    return nullptr;
  return std::make_shared<UnitFlows>(std::move(arcs), std::move(supplies));
}

Set MakeDegreeSubgraphs(Arcs left_to_right, std::vector<int> degrees) {
  std::vector<int> available(degrees.size());
  for (const int tail : left_to_right.tails) ++available[tail];
  for (const int head : left_to_right.heads) --available[head];
  for (size_t v = 0; v < degrees.size(); ++v) {
    if (degrees[v] > std::abs(available[v])) return nullptr;
    if (available[v] < 0) degrees[v] = -degrees[v];
  }
  return MakeUnitFlows(std::move(left_to_right), std::move(degrees));
}

}  // namespace saddle
