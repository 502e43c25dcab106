// The mixture of listed plans whose worst loss is least, then its second worst,
// and so on, by a dense simplex method. The weights need not add up to 1.
#ifndef CORE_LINEAR_MATRIX_LEXIMIN_H_
#define CORE_LINEAR_MATRIX_LEXIMIN_H_

#include <vector>

#include "absl/functional/function_ref.h"
#include "core/linear/sparse_rows.h"
#include "saddle/game.h"

namespace saddle {

// Returns the leximin weights, where plan i loses losses[i][j] on item j.
// Rounding errors can spoil the weights if the losses differ by many orders of
// magnitude.
Vector LeximinOfMatrix(const std::vector<Vector>& losses);

// Returns the leximin weights, computed with 62 digits, for a list of plans
// that grows by column generation. Plan i loses fixed[j] + Σ_e
// plans[i][e]·losses[e][j] on item j. At the optimum of each level, `generate`
// is given the weights and the items' duals, and may add to `plans`.
Vector LeximinPrecisely(const SparseRows& plans,
                        const std::vector<Vector>& losses, In fixed,
                        absl::FunctionRef<void(In, In)> generate);

}  // namespace saddle

#endif  // CORE_LINEAR_MATRIX_LEXIMIN_H_
