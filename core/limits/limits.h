#ifndef CORE_LIMITS_LIMITS_H_
#define CORE_LIMITS_LIMITS_H_

#include <optional>

#include "core/capabilities/membership.h"
#include "core/capabilities/strategy_set.h"
#include "core/linear/sparse_rows.h"

namespace saddle {

// Constraints that have been checked, with every part filled in.
struct MarginalLimits {
  std::optional<Breach> BreachBy(In point) const;

  Vector lower;
  Vector upper;
  SparseRows rows;
  Vector bounds;
};

// A set that picks k of its elements, perhaps within limits and one budget.
struct LimitedPicks {
  double lower(int e) const { return limits != nullptr ? limits->lower[e] : 0; }
  double upper(int e) const { return limits != nullptr ? limits->upper[e] : 1; }
  bool has_budget() const {
    return limits != nullptr && !limits->bounds.empty();
  }
  // What each element takes from the budget. Empty if there is none.
  Vector Costs() const;
  // How far a point is over the budget; 0 if there is none.
  double Overspend(In point) const {
    return has_budget() ? limits->rows.RowDot(0, point) - limits->bounds[0] : 0;
  }

  int k;
  const MarginalLimits* limits;  // The set's own, or null.
};

// Absent for any other set.
std::optional<LimitedPicks> PicksOf(const StrategySet& set);

// For k of n elements, with at most one row. It takes a few sorts, where an LP
// would take seconds.
Responder NewLimitedPicker(const MarginalLimits& limits, int k);
// Why no k elements can keep to such limits, if that is so.
absl::Status CheckPicksFit(const MarginalLimits& limits, int k);

}  // namespace saddle

#endif  // CORE_LIMITS_LIMITS_H_
