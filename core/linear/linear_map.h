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
  // `matrix` must have passed CheckMatrix().
  explicit LinearMap(Matrix matrix);

  int size(int side) const { return sizes_[side]; }

  // Maps a point of `side` to the other side: L'·in from side 0, L·in from 1.
  void Apply(int side, In in, Out out) const;
  // Does Apply(side, in[side], out[1 - side]) for both sides, in one pass over
  // the matrix where that is quicker.
  void ApplyBoth(std::array<In, 2> in, std::array<Out, 2> out) const;
  // Does Apply() with the absolute values of L and `in`. If L is a product, it
  // writes an upper bound on that instead.
  void ApplyAbsolute(int side, In in, Out out) const;

  // These return the median and the least magnitude of the nonzero entries, or
  // 0 if there are none. For a product, they look at only up to 64 evenly
  // spaced rows.
  double median_entry() const { return median_entry_; }
  double least_entry() const { return least_entry_; }
  // Returns the largest magnitude of an entry or, if L is a product, an upper
  // bound on it.
  double max_entry() const { return max_entry_; }
  // Returns about the number of multiplications in one Apply().
  double work() const;
  // Returns a hash of the entries. Checkpoints hold it, so it must not change.
  uint64_t Fingerprint() const;

  bool dense() const { return form_ == Matrix::Form::kDense; }
  // Returns the matrix with a row for each element of `side`. Requires dense().
  const DenseRows& dense_rows(int side) const { return dense_[side]; }
  // Returns the diagonal if the matrix was given as one or as the identity, and
  // otherwise null.
  const Vector* diagonal() const;
  // Returns the factors if the matrix was given as a product, and otherwise an
  // empty list.
  const std::vector<LinearMap>& factors() const { return factors_; }
  // Calls visit(j, value) for each nonzero entry between element i of `side`
  // and an element j of the other side. The matrix must not be a product.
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
