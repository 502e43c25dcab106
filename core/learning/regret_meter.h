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
  // Call this in place of Measure(1) if the top of loss_range(), which is all
  // that Measure(1) finds, is not needed.
  void SkipRange() { range_.high = kInfinity; }
  void Commit(In iterate, In loss);

  // Returns the least and the greatest value, over the set, of the loss that
  // was measured last. For a set that needs non-negative costs, the greatest is
  // only an upper bound.
  Interval loss_range() const { return range_; }
  double range() const { return std::max(0.0, range_.high - range_.low); }
  // The best fixed strategy in hindsight, and its total loss.
  const Vector& leader() const { return leader_; }
  double leader_loss() const { return leader_loss_; }

  In total_loss() const { return total_.sum(); }
  // Writes what total_loss() will be after `loss` is committed, to the last
  // bit.
  void TotalWith(In loss, Out total) const { total_.SumWith(loss, total); }
  double rounds() const { return total_.weight(); }
  double regret() const;
  double paid() const { return paid_.sum()[0]; }
  // Returns `bound`, or the regret if that exceeds `bound` by no more than
  // rounding.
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
