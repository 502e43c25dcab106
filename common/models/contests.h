// Small parts that several templates share.
#ifndef COMMON_MODELS_CONTESTS_H_
#define COMMON_MODELS_CONTESTS_H_

#include <vector>

#include "common/models/options.h"

namespace saddle::models {

inline void AddEntry(v1::SparseMatrix& matrix, int row, int col, double value) {
  matrix.add_row_indices(row);
  matrix.add_col_indices(col);
  matrix.add_values(value);
}

// Returns the positive numbers of --values, or else as many ones as the option
// named `count` says. There may be up to `most`.
absl::StatusOr<std::vector<double>> Values(const Options& options,
                                           const char* count, int most);

}  // namespace saddle::models

#endif  // COMMON_MODELS_CONTESTS_H_
