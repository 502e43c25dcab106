#ifndef CORE_LINEAR_LINEAR_MAP_H_
#define CORE_LINEAR_LINEAR_MAP_H_

#include <array>
#include <cstdint>
#include <vector>

#include "core/linear/dense_rows.h"
#include "core/linear/sparse_rows.h"
#include "saddle/game.h"

namespace saddle {

// The loss matrix, kept in the form that it was given in. Side 0 is the rows
// and side 1 the columns. Both orientations are stored, so that a product skips
// the zeros of a strategy whichever side it belongs to. Thread-safe.
class LinearMap {
 public:
  // For a checked matrix.
  explicit LinearMap(Matrix matrix);

  int size(int side) const { return sizes_[side]; }

  // Maps a point of `side` to the other side: L'·in from side 0, L·in from 1.
  void Apply(int side, In in, Out out) const;
  // Apply(side, in[side], out[1 - side]) for both sides.
  void ApplyBoth(std::array<In, 2> in, std::array<Out, 2> out) const;
  // Apply() with |L| and |in|. For a product, an upper bound on that.
  void ApplyAbsolute(int side, In in, Out out) const;

  // Among the nonzero |entries|; 0 if there are none. For a product, among
  // those of up to 64 evenly spaced rows.
  double median_entry() const { return median_entry_; }
  double least_entry() const { return least_entry_; }
  // At least every |entry|, and the largest of them unless L is a product.
  double max_entry() const { return max_entry_; }
  // About the multiplications in one Apply().
  double work() const;
  // A hash of the entries. Checkpoints hold it, so it must not change.
  uint64_t Fingerprint() const;

  bool dense() const { return form_ == Matrix::Form::kDense; }
  // If dense(): a row for each element of `side`.
  const DenseRows& dense_rows(int side) const { return dense_[side]; }
  // The diagonal, if the matrix was given as one or as the identity; or null.
  const Vector* diagonal() const;
  // The factors, if the matrix was given as a product.
  const std::vector<LinearMap>& factors() const { return factors_; }
  // For a matrix that is not a product: calls visit(j, value) for the nonzero
  // entries that element i of `side` shares with elements j of the other side.
  template <class Visit>
  void ForEachEntry(int side, int i, Visit visit) const {
    if (form_ == Matrix::Form::kSparse) {
      for (const auto [j, value] : sparse_[side][i]) visit(j, value);
    } else if (form_ == Matrix::Form::kDiagonal) {
      if (diagonal_[i] != 0) visit(i, diagonal_[i]);
    } else {
      const In row = dense_[side][i];
      for (int j = 0; j < Size(row); ++j) {
        if (row[j] != 0) visit(j, row[j]);
      }
    }
  }

 private:
  using Method = void (LinearMap::*)(int, In, Out) const;
  void ApplyFactors(Method method, int side, In in, Out out) const;
  void ApplySparse(int side, In in, Out out) const;
  Vector Magnitudes() const;

  Matrix::Form form_;
  std::array<int, 2> sizes_;
  Vector diagonal_;
  std::array<DenseRows, 2> dense_;
  std::array<SparseRows, 2> sparse_{SparseRows(), SparseRows()};
  std::vector<LinearMap> factors_;
  double least_entry_ = 0;
  double median_entry_ = 0;
  double max_entry_ = 0;
};

}  // namespace saddle

#endif  // CORE_LINEAR_LINEAR_MAP_H_
