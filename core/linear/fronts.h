// The symbolic half of a multifrontal factorisation.
#ifndef CORE_LINEAR_FRONTS_H_
#define CORE_LINEAR_FRONTS_H_

#include <optional>
#include <span>
#include <vector>

#include "core/linear/fill_pattern.h"
#include "core/linear/sparse_rows.h"

namespace saddle {

struct FrontTree {
  // Each vertex's position in the elimination order.
  std::vector<int> position;
  std::vector<PivotGroup> fronts;
  // The number of fronts at the start of `fronts` that depend on no other, and
  // so can all be factored at once.
  int leaves = 0;
  double entries = 0;
  double work = 0;  // The work of one factorisation.
};

// Returns the fronts for the matrix [D A'; A E], where `columns` is A by
// column. `weak` is 1 for each vertex whose diagonal entry is nearly 0. Returns
// nothing if the factor would have over `max_entries` entries, or if ordering
// would take over about a second, since that cannot be interrupted.
std::optional<FrontTree> AnalyzeFronts(const SparseRows& columns,
                                       std::span<const int> weak,
                                       double max_entries);

}  // namespace saddle

#endif  // CORE_LINEAR_FRONTS_H_
