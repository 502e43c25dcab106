#include "core/capabilities/description.h"

#include <algorithm>
#include <cmath>

#include "core/capabilities/strategy_set.h"

namespace saddle {

bool Description::Holds(In w) const {
  Vector sums(bounds.size());
  columns.WeightedSum(w, sums);
  const double tolerance = 1e-11 * std::max(MaxAbs(bounds), MaxAbs(w));
  for (size_t i = 0; i < sums.size(); ++i) {
    const double excess = sums[i] - bounds[i];
    if (!((is_equation[i] ? std::abs(excess) : excess) <= tolerance))
      return false;
  }
  return true;
}

bool ToPoint(const StrategySet& set, const Description& description,
             In variables, Vector& point) {
  point.resize(set.size());
  description.lift.WeightedSum(variables, point);
  return description.Holds(variables) &&
         !(description.needs_membership_test && set.NewMembershipTest()(point));
}

}  // namespace saddle
