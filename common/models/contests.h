// What the templates share in which the row player maximises what it wins less
// what it loses.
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

// As many positive values as the option `count` says, or as --values has. By
// default they are 1.
absl::StatusOr<std::vector<double>> Values(const Options& options,
                                           const char* count, int most);

}  // namespace saddle::models

#endif  // COMMON_MODELS_CONTESTS_H_
