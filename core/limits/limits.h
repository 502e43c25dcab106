#ifndef CORE_LIMITS_LIMITS_H_
#define CORE_LIMITS_LIMITS_H_

#include <optional>

#include "core/capabilities/membership.h"
#include "core/capabilities/strategy_set.h"
#include "core/linear/sparse_rows.h"

namespace saddle {

// Constraints that have been checked, with every part filled in.
struct MarginalLimits {
  // Returns the first limit that `point` breaks, or nothing.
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
  // Returns what each element takes from the budget, or an empty vector if
  // there is no budget.
  Vector Costs() const;
  // Returns how far `point` is over the budget, which is negative if it is
  // under. Returns 0 if there is no budget.
  double Overspend(In point) const {
    return has_budget() ? limits->rows.RowDot(0, point) - limits->bounds[0] : 0;
  }

  int k;
  const MarginalLimits* limits;  // The set's own, or null.
};

// Returns the set as LimitedPicks, or nothing if it does not pick k elements or
// has more than one row of limits.
std::optional<LimitedPicks> PicksOf(const StrategySet& set);

// Returns the best response of a set that picks k elements within `limits`,
// which may have at most one row. It takes a few sorts, where an LP would take
// seconds.
Responder NewLimitedPicker(const MarginalLimits& limits, int k);
// Returns an error that says why no mixture of k-element picks can keep to
// `limits`, or OK if one can. `limits` may have at most one row.
absl::Status CheckPicksFit(const MarginalLimits& limits, int k);

}  // namespace saddle

#endif  // CORE_LIMITS_LIMITS_H_
