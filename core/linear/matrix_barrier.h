#ifndef CORE_LINEAR_MATRIX_BARRIER_H_
#define CORE_LINEAR_MATRIX_BARRIER_H_

#include <array>
#include <string>

#include "core/base/archive.h"
#include "core/linear/blas.h"
#include "core/linear/mehrotra.h"

namespace saddle {

// An interior point method for a dense matrix game, in which the row player
// pays x'·A·y. With the bounds u <= v on the value, it keeps
//
//   A·y = u + z,   A'·x = v - s,   Σx = Σy = 1,
//
// and drives x·z and y·s to 0 from above. So every iterate is a pair of
// strategies. A step forms one Gram matrix and factors it by Cholesky's method.
// Its order is the number of rows, so the rows should be the smaller side.
class MatrixBarrier : private Mehrotra {
 public:
  // `entries` go column by column.
  MatrixBarrier(int rows, int cols, Vector entries);

  // Takes one step. Returns false if rounding errors have made further steps
  // useless. After an interruption nothing has changed.
  bool Step();

  In strategy(int p) const { return Of(p, In(x_)); }
  // Returns z for the row player (p = 0) and s for the column player: by how
  // much each pure strategy is worse for p than the bound u or v.
  In slack(int p) const { return Of(p, In(s_)); }
  double gap() const { return bounds_[1] - bounds_[0]; }

  void Transfer(const std::string& name, Archive& archive);

 private:
  // Returns player p's part of `both`, which holds the row player's part and
  // then the column player's.
  template <class T>
  std::span<T> Of(int p, std::span<T> both) const {
    return p == 0 ? both.first(split_) : both.subspan(split_);
  }
  // Writes A·opposing if p is the row player, and A'·opposing if p is the
  // column player.
  void Times(int p, In opposing, Out out) const;
  void Factor() override;
  void SolveFactored(Out b);
  // Direction::rest holds the changes to u and v.
  void Solve(Direction& d) override;

  Vector entries_;
  View<double> a_;
  std::array<double, 2> bounds_{};  // u and v.
  Vector ratios_;                   // y/s.
  Vector means_;                    // Each row's mean, weighted by `ratios_`.
  Vector scaled_;
  Vector normal_;
  Vector signs_;
  Vector solved_ones_;
};

}  // namespace saddle

#endif  // CORE_LINEAR_MATRIX_BARRIER_H_
