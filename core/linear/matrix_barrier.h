#ifndef CORE_LINEAR_MATRIX_BARRIER_H_
#define CORE_LINEAR_MATRIX_BARRIER_H_

#include <array>
#include <string>

#include "core/base/archive.h"
#include "core/base/thread_pair.h"
#include "core/linear/blas.h"
#include "saddle/game.h"

namespace saddle {

// Mehrotra's predictor-corrector for a dense matrix game, in which the row
// player pays x'·A·y. With the bounds u <= v on the value, it keeps
//
//   A·y = u + z,   A'·x = v - s,   Σx = Σy = 1,
//
// and drives x·z and y·s to 0 from above. So every iterate is a pair of
// strategies. A step is one Gram matrix and one Cholesky factorisation, of the
// number of rows, which should be the smaller side.
class MatrixBarrier {
 public:
  // `entries` go column by column. `threads` must outlive this.
  MatrixBarrier(int rows, int cols, Vector entries, ThreadPair& threads);

  // Returns false if rounding has made further steps useless. After an
  // interruption nothing has changed.
  bool Step();

  const Vector& strategy(int p) const { return at_.play[p]; }
  // How much worse than the best each of p's pure strategies is: z or s.
  const Vector& slack(int p) const { return at_.slack[p]; }
  double gap() const { return at_.bound[1] - at_.bound[0]; }

  void Transfer(const std::string& name, Archive& archive);

 private:
  using Pair = std::array<Vector, 2>;
  struct Point {
    Pair play;                    // x and y.
    Pair slack;                   // z and s.
    std::array<double, 2> bound;  // u and v.
  };

  // A·y for the row player, and A'·x for the column player.
  Vector Times(int p, In opposing) const;
  void Factor();
  Vector SolveFactored(Vector b);
  // Newton's direction, which changes x·z and y·s by `changes`.
  Point Direction(const Pair& changes);
  // The longest steps, up to `most`, for (x, s, v) and for (y, z, u).
  std::array<double, 2> Lengths(const Point& d, double most) const;
  Pair Products(const Point& d, std::array<double, 2> lengths) const;

  Vector entries_;
  View<double> a_;
  ThreadPair& threads_;
  Point at_;
  Vector ratios_;  // y/s.
  Vector means_;   // Of each row, weighted by the ratios.
  Vector scaled_;
  Vector normal_;
  Vector signs_;
  Vector solved_ones_;
};

}  // namespace saddle

#endif  // CORE_LINEAR_MATRIX_BARRIER_H_
