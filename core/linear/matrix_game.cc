#include "core/linear/matrix_game.h"

#include <algorithm>
#include <utility>

#include "core/linear/dense_simplex.h"

namespace saddle {
namespace {

// With the losses shifted to be positive, the weights are the z of the greatest
// sum such that Σ_i z_i·losses[i][j] <= 1 for every j.
template <class Real>
Vector Solve(const std::vector<Vector>& losses) {
  double largest = 1e-300;
  for (const Vector& row : losses) largest = std::max(largest, MaxAbs(row));
  std::vector rows(losses[0].size(), std::vector<Real>(losses.size() + 1, 1.0));
  for (int i = 0; i < Size(losses); ++i) {
    for (int j = 0; j < Size(rows); ++j)
      rows[j][i] = Real(losses[i][j]) / largest + 2.0;
  }
  Vector weights = DenseSimplex<Real>(std::move(rows)).Variables();
  if (Sum(weights) == 0) weights[0] = 1;
  return weights;
}

}  // namespace

Vector SolveMatrixGame(const std::vector<Vector>& losses) {
  return Solve<double>(losses);
}

Vector SolveMatrixGamePrecisely(const std::vector<Vector>& losses) {
  return Solve<qd_real>(losses);
}

}  // namespace saddle
