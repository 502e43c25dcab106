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
  std::vector<int> position;  // Of each vertex in the elimination order.
  std::vector<PivotGroup> fronts;
  // The first fronts take nothing from any other, so they can run at once.
  int leaves = 0;
  double entries = 0;
  double work = 0;  // Of one factorisation.
};

// For the matrix [D A'; A E], where `columns` is A by column. `weak` is 1 where
// the diagonal is next to nothing. Absent if ordering would take over about a
// second, since that cannot be interrupted, or the fill has over `max_entries`.
std::optional<FrontTree> AnalyzeFronts(const SparseRows& columns,
                                       std::span<const int> weak,
                                       double max_entries);

}  // namespace saddle

#endif  // CORE_LINEAR_FRONTS_H_
