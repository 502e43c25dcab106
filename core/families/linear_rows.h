// The fields a_ub, b_ub, a_eq and b_eq, which two families have.
#ifndef CORE_FAMILIES_LINEAR_ROWS_H_
#define CORE_FAMILIES_LINEAR_ROWS_H_

#include "core/capabilities/membership.h"
#include "core/linear/vertex_finder.h"
#include "saddle/game.h"

namespace saddle {

absl::StatusOr<Polyhedron> ReadLinearRows(const SetSpec& spec);

// For row i, counting the inequalities first, which comes to `sum`.
Breach RowBreach(int i, int inequalities, double sum, double bound);

}  // namespace saddle

#endif  // CORE_FAMILIES_LINEAR_ROWS_H_
