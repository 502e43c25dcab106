// The simplex method on a dense tableau, in doubles or with the 62 digits of
// the QD library.
#ifndef CORE_LINEAR_DENSE_SIMPLEX_H_
#define CORE_LINEAR_DENSE_SIMPLEX_H_

#include <qd/qd_real.h>

#include <algorithm>
#include <numeric>
#include <type_traits>
#include <utility>
#include <vector>

#include "core/base/abort.h"
#include "core/base/kernels.h"

namespace saddle {

inline double ToDouble(double value) { return value; }
inline double ToDouble(const qd_real& value) { return to_double(value); }

// Maximises gains·z over z >= 0, subject to row·z <= limit for each row. The
// rows' entries should be about 1 in size. The constructor solves the program.
template <class Real>
class DenseSimplex {
 public:
  // A number smaller than this is taken for a rounding error.
  static constexpr double kZero = std::is_same_v<Real, double> ? 1e-12 : 1e-42;

  // Each row has an entry for each variable and then its limit, which must not
  // be negative. If no gains are given, each is 1.
  explicit DenseSimplex(std::vector<std::vector<Real>> rows, In gains = {})
      : n_(Size(rows[0]) - 1),
        m_(Size(rows)),
        cells_(std::move(rows)),
        nonbasic_(n_),
        basic_(m_) {
    cells_.emplace_back(n_ + 1, -1.0).back() = 0.0;
    for (int i = 0; i < Size(gains); ++i) cells_[m_][i] = -gains[i];
    std::iota(nonbasic_.begin(), nonbasic_.end(), 0);
    std::iota(basic_.begin(), basic_.end(), n_);
    const int size = n_ + m_;
    for (int pivots = 0; pivots < 100 * size && Improve(pivots > 3 * size);
         ++pivots)
      CheckInterrupt();
  }

  Real optimum() const { return cells_[m_][n_]; }

  std::vector<double> Variables() const {
    std::vector<double> z(n_);
    for (int j = 0; j < m_; ++j) {
      if (basic_[j] < n_ && cells_[j][n_] > kZero)
        z[basic_[j]] = ToDouble(cells_[j][n_]);
    }
    return z;
  }

  // Returns the dual variables: what a unit more of each row's limit would add
  // to the optimum.
  std::vector<double> Duals() const {
    std::vector<double> duals(m_);
    for (int i = 0; i < n_; ++i) {
      if (nonbasic_[i] >= n_ && cells_[m_][i] > kZero)
        duals[nonbasic_[i] - n_] = ToDouble(cells_[m_][i]);
    }
    return duals;
  }

  // Returns false if the program is unbounded, or the pivots have cycled.
  bool IsOptimal() const {
    return std::all_of(cells_[m_].begin(), cells_[m_].end() - 1,
                       [](const Real& loss) { return loss >= -kZero; });
  }

  // Returns whether every nonbasic variable would lower the objective, which
  // proves that the optimum is unique.
  bool IsOnlyOptimum() const {
    return std::all_of(cells_[m_].begin(), cells_[m_].end() - 1,
                       [](const Real& loss) { return loss > kZero; });
  }

 private:
  // Makes one pivot, and returns false if there is none to make. If `bland`, it
  // follows Bland's rule, which is slower but never cycles.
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

  int n_;
  int m_;
  // The last row is the objective, and the last column has the limits.
  std::vector<std::vector<Real>> cells_;
  std::vector<int> nonbasic_;
  std::vector<int> basic_;
};

}  // namespace saddle

#endif  // CORE_LINEAR_DENSE_SIMPLEX_H_
