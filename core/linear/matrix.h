// Validation and conversion of the public Matrix.
#ifndef CORE_LINEAR_MATRIX_H_
#define CORE_LINEAR_MATRIX_H_

#include "absl/status/status.h"
#include "core/linear/sparse_rows.h"
#include "saddle/game.h"

namespace saddle {

// Checks the matrix in `field` and fills in `rows` and `cols` where the form
// implies them. An identity gets `identity_size`.
absl::Status CheckMatrix(absl::string_view field, int identity_size,
                         Matrix& matrix);

// The same, for a matrix that must be diagonal, dense or sparse.
absl::Status CheckExplicitMatrix(absl::string_view field, Matrix& matrix);

// For a checked matrix that is not a product.
SparseRows ToSparseRows(const Matrix& matrix);

}  // namespace saddle

#endif  // CORE_LINEAR_MATRIX_H_
