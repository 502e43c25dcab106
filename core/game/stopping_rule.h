#ifndef CORE_GAME_STOPPING_RULE_H_
#define CORE_GAME_STOPPING_RULE_H_

#include <array>

#include "core/game/certificate.h"

namespace saddle {

// The gap at which a solve stops, as SolveOptions::gap describes it.
class StoppingRule {
 public:
  StoppingRule(const Problem& problem, const SolveOptions& options)
      : problem_(problem), options_(options) {}

  // Returns the gap to stop at, in the problem's units, or 0 for never. While
  // the gap is far from closed this may be an overestimate, which saves a
  // product with the loss.
  double Target(const Certificate& certificate);

 private:
  // |x|'·|loss|·|y| for the two best points.
  double AbsolutePayoff(const Certificate& certificate);

  const Problem& problem_;
  const SolveOptions& options_;
  // The last AbsolutePayoff(), and the guarantees of the points that gave it.
  double absolute_payoff_ = 0;
  std::array<double, 2> measured_at_{kInfinity, kInfinity};
};

}  // namespace saddle

#endif  // CORE_GAME_STOPPING_RULE_H_
