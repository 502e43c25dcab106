// The few BLAS and LAPACK routines that core uses, on column-major views. Large
// calls are cut into panels so that they can be interrupted.
#ifndef CORE_LINEAR_BLAS_H_
#define CORE_LINEAR_BLAS_H_

#include <cstddef>
#include <vector>

#include "core/base/kernels.h"

namespace saddle {

template <class T>
struct View {
  T* data = nullptr;
  int rows = 0;
  int cols = 0;
  ptrdiff_t stride = 0;

  T& operator()(int i, int j) const { return data[i + j * stride]; }
  std::span<T> Column(int j) const {
    return {data + j * stride, static_cast<size_t>(rows)};
  }
  View Part(int i, int j, int height, int width) const {
    return {data + i + j * stride, height, width, stride};
  }
};

// Resizes `storage` to hold a zero matrix of this shape, and returns a view of
// it.
inline View<double> Zeros(std::vector<double>& storage, int rows, int cols) {
  storage.assign(static_cast<size_t>(rows) * cols, 0.0);
  return {storage.data(), rows, cols, rows};
}

// Makes BLAS use kernels that this processor can run, and a single thread,
// since Saddle shares out the cores itself. The functions below call this by
// themselves. Call it before using a library that calls BLAS too.
void SetUpBlas();

enum class Op { kAsIs, kTransposed };

// c += alpha·op(a)·op(b).
void AddProduct(double alpha, View<double> a, Op op_a, View<double> b, Op op_b,
                View<double> c);
// Adds a'·a (or a·a', for Op::kAsIs) to the lower triangle of c, and may change
// the upper.
void AddGram(View<double> a, Op op, View<double> c);
// Adds alpha·a·a' to the lower triangle of c, and leaves the upper alone. It
// cannot be interrupted, so the caller must keep the product small.
void AddLowerGram(double alpha, View<double> a, View<double> c);
// Overwrites the lower triangle of a with L, where a = L·L'. Returns false if a
// is not positive definite. Up to 2,500 rows it takes well under a second.
bool Cholesky(View<double> a);
// Returns F with a = F·F', by pivoted Cholesky factorisation of the
// semidefinite matrix a, which it destroys. Directions whose pivots are under
// `tolerance` are left out. F is held in `storage`.
View<double> SemidefiniteFactor(View<double> a, double tolerance,
                                std::vector<double>& storage);
// b = op(L)⁻¹·b, for the lower triangle L of `lower`.
void SolveLower(View<double> lower, Op op, View<double> b);

}  // namespace saddle

#endif  // CORE_LINEAR_BLAS_H_
