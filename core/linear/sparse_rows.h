#ifndef CORE_LINEAR_SPARSE_ROWS_H_
#define CORE_LINEAR_SPARSE_ROWS_H_

#include <span>
#include <vector>

#include "core/base/kernels.h"

namespace saddle {

// A matrix stored row by row, without its zeros.
class SparseRows {
 public:
  struct Entry {
    bool operator==(const Entry&) const = default;
    int index;
    double value;
  };

  explicit SparseRows(int cols = 0) : cols_(cols) {}
  // Returns the matrix that has values[k] in row i[k] and column j[k]. Entries
  // at the same position add up.
  static SparseRows FromTriplets(int rows, int cols, std::span<const int> i,
                                 std::span<const int> j, In values);

  int rows() const { return Size(starts_) - 1; }
  int cols() const { return cols_; }
  size_t num_entries() const { return entries_.size(); }
  std::span<const Entry> operator[](int row) const {
    return {entries_.data() + starts_[row], starts_[row + 1] - starts_[row]};
  }

  // Rows are built in order: Add() the entries, then EndRow().
  void Add(int index, double value) {
    if (value != 0) entries_.push_back({index, value});
  }
  void EndRow() { starts_.push_back(entries_.size()); }
  void AddRow(In dense);

  double RowDot(int row, In dense) const;
  // Sets out[row] = RowDot(row, dense) for every row, in parallel.
  void RowDots(In dense, Out out) const;
  // out = Σ_i weights[i]·(row i).
  void WeightedSum(In weights, Out out) const;
  SparseRows Transposed() const;

 private:
  int cols_;
  std::vector<size_t> starts_{0};
  std::vector<Entry> entries_;
};

}  // namespace saddle

#endif  // CORE_LINEAR_SPARSE_ROWS_H_
