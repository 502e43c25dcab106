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

// For k of n elements, with at most one row. It takes a few sorts, where an LP
// would take seconds.
Responder NewLimitedPicker(const MarginalLimits& limits, int k);
// Why no k elements can keep to such limits, if that is so.
absl::Status CheckPicksFit(const MarginalLimits& limits, int k);

}  // namespace saddle

#endif  // CORE_LIMITS_LIMITS_H_
