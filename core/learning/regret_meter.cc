#include "core/learning/regret_meter.h"

namespace saddle {

RegretMeter::RegretMeter(const StrategySet& set)
    : takes_any_costs_(!set.traits().needs_nonnegative_costs),
      respond_{set.NewResponder(), set.NewResponder()},
      cost_{Vector(set.size()), Vector(set.size())},
      leader_(set.size()),
      worst_(set.size()),
      total_(set.size()) {}

void RegretMeter::Measure(int half, In loss) {
  if (half == 1 && !takes_any_costs_) {
    range_.high = AbsSum(loss);
    return;
  }
  if (half == 1) {
    Scale(-1, loss, cost_[1]);
    respond_[1](cost_[1], worst_);
    range_.high = Dot(loss, worst_);
    return;
  }
  respond_[0](loss, leader_);
  range_.low = Dot(loss, leader_);
  total_.SumWith(loss, cost_[0]);
  respond_[0](cost_[0], leader_);
  leader_loss_ = Dot(cost_[0], leader_);
}

void RegretMeter::Commit(In iterate, In loss) {
  const double paid = Dot(iterate, loss);
  paid_.Add(In(&paid, 1));
  total_.Add(loss);
  total_range_ += range();
  largest_loss_ =
      std::max({largest_loss_, std::abs(paid), std::abs(range_.low)});
}

// The sum of the losses' ranges also bounds the regret. Taking the minimum
// removes rounding error where the regret is exactly zero.
double RegretMeter::regret() const {
  return std::min(paid_.sum()[0] - leader_loss_, total_range_);
}

double RegretMeter::Covering(double bound) const {
  // The regret and its bound are differences of sums that have about this
  // relative error.
  constexpr double kSumRounding = 1e-12;
  if (regret() <= bound) return bound;
  const double terms =
      rounds() * largest_loss_ + MaxAbs(total_loss()) * AbsSum(leader_);
  return regret() - bound <= kSumRounding * terms ? regret() : bound;
}

void RegretMeter::Transfer(const std::string& name, Archive& archive) {
  total_.Transfer(name + ".loss", archive);
  paid_.Transfer(name + ".paid", archive);
  archive.Value(name + ".range", total_range_);
}

}  // namespace saddle
