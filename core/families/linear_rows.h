// Validates the fields a_ub, b_ub, a_eq and b_eq, and returns their
// constraints. The families polytope and integer_program share these fields.
#ifndef CORE_FAMILIES_LINEAR_ROWS_H_
#define CORE_FAMILIES_LINEAR_ROWS_H_

#include "core/capabilities/membership.h"
#include "core/linear/vertex_finder.h"
#include "saddle/game.h"

namespace saddle {

absl::StatusOr<Polyhedron> ReadLinearRows(const SetSpec& spec);

// Describes the violation of constraint i, whose left side is `sum` and whose
// right side is `bound`. The first `inequalities` constraints are the rows of
// a_ub, and the rest those of a_eq.
Breach RowBreach(int i, int inequalities, double sum, double bound);

}  // namespace saddle

#endif  // CORE_FAMILIES_LINEAR_ROWS_H_
