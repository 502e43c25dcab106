// Linear matroids: the greedy algorithm, and counting by Cauchy and Binet.
#ifndef CORE_COUNTING_VOLUME_COUNTER_H_
#define CORE_COUNTING_VOLUME_COUNTER_H_

#include <memory>

#include "core/capabilities/strategy_set.h"
#include "core/linear/sparse_rows.h"

namespace saddle {

// A matrix's columns as unit vectors (or zero) in `rank` dimensions. Row
// operations and scalings change no basis, so these decide independence well
// even if the matrix is badly scaled.
struct UnitColumns {
  // A column this close to a span, relative to its length, is in it.
  static constexpr double kTolerance = 1e-9;

  explicit UnitColumns(const SparseRows& matrix);

  In operator[](int e) const {
    return In(entries).subspan(size_t{1} * e * rank, rank);
  }

  SparseRows original;  // The given matrix, stored by column.
  int rank = 0;
  Vector entries;
  // The logarithm of each column's length, before it was made a unit vector.
  Vector log_lengths;
};

// Returns an exact counter whose prior gives basis B the weight det(B'B). Each
// call takes O(n·rank²). `columns` must outlive the counter.
std::unique_ptr<Counter> NewVolumeCounter(const UnitColumns& columns);

}  // namespace saddle

#endif  // CORE_COUNTING_VOLUME_COUNTER_H_
