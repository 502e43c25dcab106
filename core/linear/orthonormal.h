#ifndef CORE_LINEAR_ORTHONORMAL_H_
#define CORE_LINEAR_ORTHONORMAL_H_

#include <vector>

#include "core/base/abort.h"
#include "core/base/kernels.h"
#include "saddle/game.h"

namespace saddle {

// A QR factorisation of a list of vectors that grows and shrinks, by Gram and
// Schmidt's method with a second pass where the first cancels.
class Orthonormal {
 public:
  explicit Orthonormal(int dimension) : dimension_(dimension) {}

  int count() const { return Size(r_); }
  In operator[](int i) const {
    return In(q_).subspan(size_t{1} * i * dimension_, dimension_);
  }
  void Clear();

  // Subtracts from v its projection onto the span, and returns the length of
  // what is left. coefficients() then has the projection's coordinates in the
  // orthonormal basis.
  double Reduce(Out v);
  const Vector& coefficients() const { return coefficients_; }
  // Appends the vector that was last given to Reduce(). `rest` is what Reduce()
  // left of it, and `length` is what it returned, which must be positive.
  void Append(In rest, double length);
  // Drops the i-th of the vectors added, by Givens rotations.
  void Remove(int i);
  // Turns coordinates in the orthonormal basis into coordinates in the vectors
  // that were appended, by back substitution with R.
  void Solve(Out coefficients) const;

 private:
  int dimension_;
  Vector q_;
  std::vector<Vector> r_;  // By column.
  Vector coefficients_;
  WorkMeter meter_;
};

}  // namespace saddle

#endif  // CORE_LINEAR_ORTHONORMAL_H_
