#include "core/engines/interaction.h"

#include <algorithm>
#include <cmath>

#include "core/base/abort.h"

namespace saddle {
namespace {

// The estimate nearly always stops growing within kInteractionTurns best
// responses. It is made from kInteractionStarts random starts.
constexpr int kInteractionTurns = 5;
constexpr int kInteractionStarts = 2;

// Returns the set's dearest strategy under `cost` minus its cheapest. For a set
// that needs non-negative costs, the costs are first shifted to be so, which
// still gives two contrasting strategies.
Vector Contrast(const StrategySet& set, const Responder& respond, In cost) {
  std::array<Vector, 2> vertices{Vector(cost.size()), Vector(cost.size())};
  for (const int k : {0, 1}) {
    Vector asked = k == 0 ? Negated(cost) : Vector(cost.begin(), cost.end());
    if (set.traits().needs_nonnegative_costs)
      Axpy(-RangeOf(asked).low, Vector(cost.size(), 1), asked);
    respond(asked, vertices[k]);
  }
  Axpy(-1, vertices[1], vertices[0]);
  return vertices[0];
}

}  // namespace

Interaction EstimateInteraction(const Problem& problem) {
  const std::array respond{problem.set(0).NewResponder(),
                           problem.set(1).NewResponder()};
  Interaction found;
  Random random(1);
  for (int start = 0; start < kInteractionStarts; ++start) {
    Vector cost(problem.size(start % 2));
    for (double& entry : cost) entry = random.Uniform() - 0.5;
    double last_length = 0;
    for (int turn = 0; turn < kInteractionTurns; ++turn) {
      CheckInterrupt();
      const int p = (start + turn) % 2;
      const Vector contrast = Contrast(problem.set(p), respond[p], cost);
      const double length = std::sqrt(Dot(contrast, contrast));
      if (length * last_length > 0) {
        const double product = std::abs(Dot(cost, contrast));
        found.payoff = std::max(found.payoff, product / 4);
        found.norm = std::max(found.norm, product / (length * last_length));
      }
      last_length = length;
      cost.resize(problem.size(1 - p));
      problem.Coupling(1 - p, contrast, cost);
    }
  }
  return found;
}

}  // namespace saddle
