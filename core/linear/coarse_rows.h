#ifndef CORE_LINEAR_COARSE_ROWS_H_
#define CORE_LINEAR_COARSE_ROWS_H_

#include <cstdint>
#include <vector>

#include "core/linear/dense_rows.h"

namespace saddle {

// A dense matrix A, rounded to 16 bits an entry. A product reads a quarter of
// the bytes, and comes with a proven bound on its error. Each column is rounded
// to its own range, so a large entry blurs only its own column.
class CoarseRows {
 public:
  explicit CoarseRows(const DenseRows& matrix);

  // Writes a lower bound on each entry of factor·A'·weights. For weights that
  // add up to 1, each bound is short by at most about 2e-5 of its column's
  // range.
  void BoundWeightedSum(double factor, In weights, Out out);

 private:
  int rows_;
  size_t words_per_row_;
  int pieces_;
  // An entry of column j is centers_[j] plus an integer times steps_[j].
  std::vector<double> centers_;
  std::vector<double> steps_;
  // Word j of a row holds column j in its upper half, and column
  // j + words_per_row_ in its lower half.
  std::vector<int32_t> words_;
  std::vector<float> shares_;  // The weights, over their 1-norm.
  std::vector<float> sums_;    // Each piece's partial sums.
};

}  // namespace saddle

#endif  // CORE_LINEAR_COARSE_ROWS_H_
