#include "core/linear/sparse_rows.h"

#include <algorithm>
#include <numeric>
#include <utility>

#include "core/base/parallel.h"

namespace saddle {

SparseRows SparseRows::FromTriplets(int rows, int cols, std::span<const int> i,
                                    std::span<const int> j, In values) {
  // Bucket by column, then transpose, which leaves repeats side by side.
  SparseRows columns(rows);
  columns.starts_.assign(cols + 1, 0);
  for (const int col : j) ++columns.starts_[col];
  std::partial_sum(columns.starts_.begin(), columns.starts_.end(),
                   columns.starts_.begin());
  columns.entries_.resize(values.size());
  for (size_t k = values.size(); k-- > 0;) {
    columns.entries_[--columns.starts_[j[k]]] = {i[k], values[k]};
  }
  const SparseRows sorted = columns.Transposed();
  columns = SparseRows();
  SparseRows merged(cols);
  merged.entries_.reserve(values.size());
  for (int row = 0; row < rows; ++row) {
    const std::span<const Entry> entries = sorted[row];
    double sum = 0;
    for (size_t k = 0; k < entries.size(); ++k) {
      sum += entries[k].value;
      if (k + 1 == entries.size() || entries[k + 1].index != entries[k].index) {
        merged.Add(entries[k].index, std::exchange(sum, 0));
      }
    }
    merged.EndRow();
  }
  return merged;
}

void SparseRows::AddRow(In dense) {
  for (int j = 0; j < Size(dense); ++j) Add(j, dense[j]);
  EndRow();
}

double SparseRows::RowDot(int row, In dense) const {
  double sum = 0;
  for (const auto [j, value] : (*this)[row]) sum += value * dense[j];
  return sum;
}

void SparseRows::RowDots(In dense, Out out) const {
  const double each = 2 + 1.0 * Size(entries_) / std::max(rows(), 1);
  ParallelRanges(rows(), each, [&](int first, int end) {
    for (int row = first; row < end; ++row) out[row] = RowDot(row, dense);
  });
}

void SparseRows::WeightedSum(In weights, Out out) const {
  std::fill(out.begin(), out.end(), 0.0);
  for (int row = 0; row < Size(weights); ++row) {
    const double weight = weights[row];
    if (weight == 0) continue;
    for (const auto [j, value] : (*this)[row]) out[j] += weight * value;
  }
}

SparseRows SparseRows::Transposed() const {
  SparseRows result(rows());
  result.starts_.assign(cols_ + 1, 0);
  for (const Entry& entry : entries_) ++result.starts_[entry.index];
  std::partial_sum(result.starts_.begin(), result.starts_.end(),
                   result.starts_.begin());
  result.entries_.resize(entries_.size());
  for (int row = rows() - 1; row >= 0; --row) {
    for (const auto [j, value] : (*this)[row]) {
      result.entries_[--result.starts_[j]] = {row, value};
    }
  }
  return result;
}

}  // namespace saddle
