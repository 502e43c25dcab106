#include "core/linear/matrix_game.h"

#include <qd/qd_real.h>

#include <algorithm>
#include <numeric>
#include <type_traits>
#include <utility>

#include "core/base/abort.h"
#include "core/base/kernels.h"

namespace saddle {
namespace {

double to_double(double value) { return value; }

// Maximises Σz over z >= 0 with Σ_i z_i·M[i][j] <= 1, for the losses shifted to
// be positive. The last row is the objective, and the last column the bounds.
template <class Real>
class Tableau {
 public:
  explicit Tableau(const std::vector<Vector>& losses)
      : n_(Size(losses)),
        m_(Size(losses[0])),
        cells_(m_ + 1, std::vector<Real>(n_ + 1, 1.0)),
        nonbasic_(n_),
        basic_(m_) {
    double largest = 1e-300;
    for (const Vector& row : losses) largest = std::max(largest, MaxAbs(row));
    for (int i = 0; i < n_; ++i) {
      for (int j = 0; j < m_; ++j)
        cells_[j][i] = Real(losses[i][j]) / largest + 2.0;
      cells_[m_][i] = -1.0;
    }
    std::iota(nonbasic_.begin(), nonbasic_.end(), 0);
    std::iota(basic_.begin(), basic_.end(), n_);
  }

  // Returns false at the optimum. Bland's rule is slower, but never cycles.
  bool Improve(bool bland) {
    const std::vector<Real>& objective = cells_[m_];
    int column = -1;
    for (int i = 0; i < n_; ++i) {
      if (objective[i] >= -kZero) continue;
      if (column < 0 || (bland ? nonbasic_[i] < nonbasic_[column]
                               : objective[i] < objective[column]))
        column = i;
    }
    int row = -1;
    Real least = 0.0;
    for (int j = 0; column >= 0 && j < m_; ++j) {
      if (cells_[j][column] <= kZero) continue;
      const Real ratio =
          cells_[j][n_] > kZero ? cells_[j][n_] / cells_[j][column] : Real(0.0);
      if (row >= 0 &&
          (ratio > least || (ratio == least && basic_[j] > basic_[row])))
        continue;
      row = j;
      least = ratio;
    }
    if (row >= 0) Pivot(row, column);
    return row >= 0;
  }

  Vector Strategy() const {
    Vector weights(n_);
    for (int j = 0; j < m_; ++j) {
      if (basic_[j] < n_ && cells_[j][n_] > kZero)
        weights[basic_[j]] = to_double(cells_[j][n_]);
    }
    if (Sum(weights) == 0) weights[0] = 1;
    return weights;
  }

 private:
  void Pivot(int row, int column) {
    CountWork((std::is_same_v<Real, double> ? 1.0 : 100.0) * m_ * n_);
    const Real inverse = 1.0 / std::exchange(cells_[row][column], 1.0);
    for (Real& cell : cells_[row]) cell *= inverse;
    for (int j = 0; j <= m_; ++j) {
      if (j == row) continue;
      const Real factor = std::exchange(cells_[j][column], 0.0);
      for (int i = 0; i <= n_; ++i) cells_[j][i] -= factor * cells_[row][i];
    }
    std::swap(basic_[row], nonbasic_[column]);
  }

  // Anything smaller is rounding.
  static constexpr double kZero = std::is_same_v<Real, double> ? 1e-12 : 1e-42;

  int n_;
  int m_;
  std::vector<std::vector<Real>> cells_;
  std::vector<int> nonbasic_;
  std::vector<int> basic_;
};

template <class Real>
Vector Solve(const std::vector<Vector>& losses) {
  Tableau<Real> tableau(losses);
  const int size = Size(losses) + Size(losses[0]);
  for (int pivots = 0;
       pivots < 100 * size && tableau.Improve(pivots > 3 * size); ++pivots)
    CheckInterrupt();
  return tableau.Strategy();
}

}  // namespace

Vector SolveMatrixGame(const std::vector<Vector>& losses) {
  return Solve<double>(losses);
}

Vector SolveMatrixGamePrecisely(const std::vector<Vector>& losses) {
  return Solve<qd_real>(losses);
}

}  // namespace saddle
