// Products with dense matrices. A large one takes as long as reading the matrix
// from memory does, so these read as few bytes as they can.
#ifndef CORE_LINEAR_DENSE_ROWS_H_
#define CORE_LINEAR_DENSE_ROWS_H_

#include <vector>

#include "core/base/kernels.h"

namespace saddle {

// The work of one entry in a dense product, which vector instructions do
// several at a time.
inline constexpr double kDenseEntryWork = 0.25;

// A piece of fewer rows would spend much of its time on its own partial sum.
inline constexpr int kLeastPieceRows = 32;

// Returns the fraction of `values` that are not 0, which a product cannot skip.
double NonzeroShare(In values);

// Computes WeightedRowSum(), but counts the work and shares it among threads.
void MixDenseRows(const double* rows, In weights, Out out);

// A dense matrix A, row by row. Wide rows start on a cache line, so that no
// vector instruction reads two. Thread-safe.
class DenseRows {
 public:
  DenseRows() = default;
  DenseRows(int rows, int cols, In values);

  DenseRows Transposed() const;

  int rows() const { return rows_; }
  int cols() const { return cols_; }
  size_t num_entries() const { return size_t{1} * rows_ * cols_; }
  In operator[](int i) const { return In(values_).subspan(Start(i), cols_); }
  // Returns whether the matrix is too large for a core's own cache, and is both
  // wide and tall enough that a product spends its time on reading it.
  bool large() const;

  // out = A'·weights. Rows of zero weight are not read.
  void WeightedSum(In weights, Out out) const;
  // sum = A'·weights and dots = A·point, in one pass over A.
  void WeightedSumAndDots(In weights, In point, Out sum, Out dots) const;

 private:
  DenseRows(int rows, int cols);
  size_t Start(int i) const { return first_ + i * stride_; }

  int rows_ = 0;
  int cols_ = 0;
  size_t stride_ = 0;
  size_t first_ = 0;
  std::vector<double> values_;
};

}  // namespace saddle

#endif  // CORE_LINEAR_DENSE_ROWS_H_
