// Dense steps of a factorisation A = G·S·G', where G is lower triangular and S
// is a diagonal of given signs. With all signs positive it is Cholesky's. Large
// steps are shared among threads.
#ifndef CORE_LINEAR_DENSE_FACTOR_H_
#define CORE_LINEAR_DENSE_FACTOR_H_

#include "core/linear/blas.h"

namespace saddle {

// `panel` holds some first columns of A, from their diagonal down. Overwrites
// them with those of G. Rounding can cost a pivot its sign. It is then made too
// large to matter, which the caller should make up for by refinement.
void FactorPanel(View<double> panel, In signs);

// Adds sign·g·S·g' to the lower triangle of c.
void AddSignedGram(double sign, View<double> g, In signs, View<double> c);

// FactorFront() works on whole groups of this many rows.
inline constexpr int kRowGroup = 8;
inline int PaddedRows(int rows) {
  return (rows + kRowGroup - 1) / kRowGroup * kRowGroup;
}

// Both steps on a square matrix: factors a first column for each of `signs`,
// and takes their part from the rest. Its stride must be PaddedRows(). Entries
// above the diagonal, and in the padding, are overwritten.
void FactorFront(View<double> matrix, In signs);

// For a factored panel, and v with an entry for each of its rows. The first
// solves with G on the pivots and takes their part from the other rows. The
// second multiplies the pivots' entries by S, and solves with G'.
void SolveForward(View<double> panel, Out v);
void SolveBackward(View<double> panel, In signs, Out v);

}  // namespace saddle

#endif  // CORE_LINEAR_DENSE_FACTOR_H_
