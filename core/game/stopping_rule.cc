#include "core/game/stopping_rule.h"

#include <algorithm>
#include <cmath>

namespace saddle {
namespace {

// The least gap that is aimed for, as a share of |x|'·|loss|·|y|.
constexpr double kGapFloor = 1e-12;

}  // namespace

double StoppingRule::Target(const Certificate& certificate) {
  if (options_.gap) return *options_.gap / problem_.unit();
  const double relative = options_.relative_gap;
  const double gap = certificate.gap();
  const double by_value = relative * certificate.larger_bound();
  if (gap <= by_value) return by_value;
  // With stakes, the loss has chances and says nothing of the payoff's size.
  if (problem_.joint() != nullptr && problem_.row_maximizes())
    return std::max(by_value, kGapFloor * MaxAbs(problem_.linear(0)));
  const double by_median = relative * certificate.scale();
  const double largest_floor = kGapFloor * problem_.max_entry() *
                               AbsSum(certificate.best(0)) *
                               AbsSum(certificate.best(1));
  if (gap > std::max(by_median, largest_floor)) return by_median;

  const double absolute = AbsolutePayoff(certificate);
  double typical = std::min(problem_.median_entry(), absolute);
  if (certificate.guarantee(0) >= 0 && certificate.guarantee(1) >= 0)
    // The game's value may be 0.
    typical = std::max(typical, problem_.least_entry());
  return std::max({by_value, relative * typical, kGapFloor * absolute});
}

double StoppingRule::AbsolutePayoff(const Certificate& certificate) {
  const std::array now{certificate.guarantee(0), certificate.guarantee(1)};
  if (now == measured_at_) return absolute_payoff_;
  const Vector& y = certificate.best(1);
  Vector sizes(y.size());
  problem_.loss().ApplyAbsolute(0, certificate.best(0), sizes);
  double total = 0;
  for (size_t e = 0; e < y.size(); ++e) total += sizes[e] * std::abs(y[e]);
  measured_at_ = now;
  return absolute_payoff_ = total / problem_.unit();
}

}  // namespace saddle
