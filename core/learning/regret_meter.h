#ifndef CORE_LEARNING_REGRET_METER_H_
#define CORE_LEARNING_REGRET_METER_H_

#include <array>
#include <string>

#include "core/base/running_sum.h"
#include "core/capabilities/strategy_set.h"

namespace saddle {

// Measures Σ x_t·l_t - min_x x·Σ l_t, by exact best responses.
//
// A round is Measure(0) and Measure(1), in any order or at once, and then
// Commit(). Only Measure() can be interrupted, and it changes no state, so a
// round either counts in full or not at all.
class RegretMeter {
 public:
  explicit RegretMeter(const StrategySet& set);

  void Measure(int half, In loss);
  // In place of Measure(1), which only finds the top of the range.
  void SkipRange() { range_.high = kInfinity; }
  void Commit(In iterate, In loss);

  // Of the loss measured last: its least and greatest over the set. For a set
  // that needs non-negative costs, the second is only a bound.
  Interval loss_range() const { return range_; }
  double range() const { return std::max(0.0, range_.high - range_.low); }
  // The best fixed strategy in hindsight, and its total loss.
  const Vector& leader() const { return leader_; }
  double leader_loss() const { return leader_loss_; }

  In total_loss() const { return total_.sum(); }
  // What Commit() will make that, to the last bit.
  void TotalWith(In loss, Out total) const { total_.SumWith(loss, total); }
  double rounds() const { return total_.weight(); }
  double regret() const;
  double paid() const { return paid_.sum()[0]; }
  // The bound, or the regret if only rounding has put that above it.
  double Covering(double bound) const;
  void Transfer(const std::string& name, Archive& archive);

 private:
  bool takes_any_costs_;
  std::array<Responder, 2> respond_;
  std::array<Vector, 2> cost_;
  Vector leader_;
  Vector worst_;
  Interval range_{0, 0};
  double leader_loss_ = 0;
  RunningSum total_;
  RunningSum paid_{1};
  double total_range_ = 0;
  double largest_loss_ = 0;
};

}  // namespace saddle

#endif  // CORE_LEARNING_REGRET_METER_H_
