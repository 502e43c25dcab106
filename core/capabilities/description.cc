#include "core/capabilities/description.h"

#include <algorithm>
#include <cmath>
#include <map>
#include <utility>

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

void Description::AddLimits(std::span<const Limit> limits) {
  const int first_added = Size(bounds);
  SparseRows added(lift.cols());
  for (const auto& [row, bound] : limits) {
    double largest = 0;
    for (const auto [e, value] : row)
      largest = std::max(largest, std::abs(value));
    // A power of two rounds nothing.
    const double divisor = largest > 0 ? std::ldexp(1, std::ilogb(largest)) : 1;
    for (const auto [e, value] : row) added.Add(e, value / divisor);
    added.EndRow();
    bounds.push_back(bound / divisor);
    is_equation.push_back(false);
  }
  const SparseRows added_at = added.Transposed();
  SparseRows longer(Size(bounds));
  for (int j = 0; j < num_variables(); ++j) {
    for (const auto [i, value] : columns[j]) longer.Add(i, value);
    std::map<int, double> sums;
    for (const auto [e, amount] : lift[j]) {
      for (const auto [i, value] : added_at[e]) sums[i] += amount * value;
    }
    for (const auto& [i, sum] : sums) longer.Add(first_added + i, sum);
    longer.EndRow();
  }
  columns = std::move(longer);
}

bool ToPoint(const StrategySet& set, const Description& description,
             In variables, Vector& point) {
  point.resize(set.size());
  description.lift.WeightedSum(variables, point);
  if (!description.Holds(variables)) return false;
  if (description.needs_membership_test) return !set.NewMembershipTest()(point);
  return !description.separate || description.separate(point).empty();
}

}  // namespace saddle
