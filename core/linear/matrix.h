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

// Acts as CheckMatrix() does, but accepts only a diagonal, dense or sparse
// matrix.
absl::Status CheckExplicitMatrix(absl::string_view field, Matrix& matrix);

// Converts a matrix that has passed CheckMatrix() and is not a product.
SparseRows ToSparseRows(const Matrix& matrix);

}  // namespace saddle

#endif  // CORE_LINEAR_MATRIX_H_
