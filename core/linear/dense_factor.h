// Dense steps of a factorisation A = G·S·G', where G is lower triangular and S
// is a diagonal of given signs. With all signs positive it is Cholesky's. Large
// steps are shared among threads.
#ifndef CORE_LINEAR_DENSE_FACTOR_H_
#define CORE_LINEAR_DENSE_FACTOR_H_

#include "core/linear/blas.h"

namespace saddle {

// Overwrites `panel`, which holds some first columns of A from their diagonal
// down, with the same columns of G. A rounding error can give a pivot the wrong
// sign. That pivot is then replaced by one too large to matter, which the
// caller should make up for by iterative refinement.
void FactorPanel(View<double> panel, In signs);

// Adds sign·g·S·g' to the lower triangle of c.
void AddSignedGram(double sign, View<double> g, In signs, View<double> c);

// FactorFront() handles rows in groups of this many, so PaddedRows() rounds a
// number of rows up to a multiple of it.
inline constexpr int kRowGroup = 8;
inline int PaddedRows(int rows) {
  return (rows + kRowGroup - 1) / kRowGroup * kRowGroup;
}

// Factors the first signs.size() columns of a square matrix as FactorPanel()
// does, and replaces the rest of the matrix by its Schur complement. The stride
// must be PaddedRows(matrix.rows). Entries above the diagonal, and in the
// padding, are overwritten.
void FactorFront(View<double> matrix, In signs);

// These substitute forward and backward with a factored panel, where v has an
// entry for each of the panel's rows. SolveForward() solves with G for the
// pivots' entries, and subtracts their contribution from the other entries.
// SolveBackward() multiplies the pivots' entries by S, and solves with G'.
void SolveForward(View<double> panel, Out v);
void SolveBackward(View<double> panel, In signs, Out v);

}  // namespace saddle

#endif  // CORE_LINEAR_DENSE_FACTOR_H_
