// Plans that share the items among them, as disjoint trees do. Each plan in
// turn is chosen again, against the items that the others leave worst off. An
// item that stays among the worst grows dearer with every pass, until some plan
// gives way (McMurchie and Ebeling, "PathFinder: a negotiation-based
// performance-driven router for FPGAs").
#include <algorithm>
#include <cmath>

#include "core/base/abort.h"
#include "core/selection/selection.h"

namespace saddle {
namespace {

// An item's price falls by up to exp(-kRelief) for each plan that serves it,
// and its logarithm grows by kHistoryCost in each pass that it is among the
// worst.
constexpr double kRelief = 2;
constexpr double kHistoryCost = 0.3;
// The passes end after this many, or this much work: a fifth of a second's.
constexpr int kNegotiationPasses = 100;
constexpr double kNegotiationWork = 2e8;

}  // namespace

void NegotiatePlans(Arena& arena, int p, int most,
                    absl::FunctionRef<bool(const std::vector<Vector>&)> offer) {
  const Problem& problem = arena.problem;
  const std::optional<int> picks = problem.set(1 - p).traits().uniform_picks;
  const int items = problem.size(1 - p);
  if (!picks || *picks == 0 || items == 1 || problem.joint() != nullptr) return;
  const MemoryCharge memory(arena.memory,
                            8.0 * most * (items + problem.size(p)));
  std::vector<Vector> plans(most);
  // The opponent's costs against each plan.
  std::vector<Vector> costs(most, Vector(items));
  Vector total(items);
  Vector history_costs(items);
  Vector reply(items);
  double spread = 1e-300;  // The most by which one plan sets two items apart.
  const int64_t start = WorkDone();
  for (int pass = 0; pass < kNegotiationPasses; ++pass) {
    for (int i = 0; i < most; ++i) {
      CountWork(50.0 * (items + problem.size(p)));
      CheckInterrupt();
      Axpy(-1, costs[i], total);
      Combine(1, history_costs, -kRelief / spread, total, reply);
      const double dearest = RangeOf(reply).high;
      for (double& price : reply) price = std::exp(price - dearest);
      // The opponent's point spends one pick in proportion to the prices, and
      // spreads its other picks evenly.
      const double sum = Sum(reply);
      const double others = (*picks - 1.0) / (items - 1);
      for (double& share : reply) share = others + (1 - others) * share / sum;
      arena.certificate.Evaluate(1 - p, reply);
      plans[i] = arena.certificate.response_to(1 - p);
      problem.Cost(1 - p, plans[i], costs[i]);
      Axpy(1, costs[i], total);
      const auto [low, high] = RangeOf(costs[i]);
      spread = std::max(spread, high - low);
    }
    if (!offer(plans) ||
        static_cast<double>(WorkDone() - start) > kNegotiationWork)
      return;
    const double worst = RangeOf(total).low;
    for (int j = 0; j < items; ++j) {
      if (total[j] < worst + spread / 4) history_costs[j] += kHistoryCost;
    }
  }
}

}  // namespace saddle
