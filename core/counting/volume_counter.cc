#include "core/counting/volume_counter.h"

#include <cmath>

#include "core/base/sorter.h"
#include "core/counting/covariance.h"
#include "core/linear/orthonormal.h"

namespace saddle {
namespace {

// Divides v by its length, and returns the logarithm of that; 0 for a zero
// vector.
double MakeUnit(Out v) {
  const double largest = MaxAbs(v);
  if (largest == 0) return 0;
  for (double& value : v) value /= largest;
  const double length = std::sqrt(Dot(v, v));
  Scale(1 / length, v, v);
  return std::log(largest) + std::log(length);
}

// Write every column in the heaviest basis, which uses only heavier columns.
// Scaled by the square roots of the weights' ratios, that tableau W has modest
// entries at any spread of the weights. Z is the heaviest basis's weight times
// det(W·W'), and the marginals are the diagonal of the projection onto W's
// rows.
class VolumeCounter : public Counter {
 public:
  explicit VolumeCounter(const UnitColumns& columns)
      : columns_(columns),
        n_(columns.original.rows()),
        span_(columns.rank),
        rows_(n_) {}

  std::optional<double> Marginals(In log_weights, Random& /*random*/,
                                  Out marginals) override {
    double log_partition = Factor(log_weights);
    std::fill(marginals.begin(), marginals.end(), 0.0);
    for (const int e : basis_) {
      marginals[e] = 1;
      log_partition += log_weights[e];
    }
    log_partition += LogPrior(marginals);
    Diagonal(marginals);
    return log_partition;
  }

  // Draws by the algorithm of Hough, Krishnapur, Peres and Virág,
  // "Determinantal processes and independence".
  bool Sample(In log_weights, Random& random, Out vertex) override {
    Factor(log_weights);
    Vector odds(n_);
    Vector along(n_);
    Vector column(rows_.count());
    Diagonal(odds);
    std::fill(vertex.begin(), vertex.end(), 0.0);
    span_.Clear();
    while (span_.count() < rows_.count()) {
      double left = random.Uniform() * Sum(odds);
      int chosen = 0;
      for (int e = 0; e < n_ && left >= 0; left -= odds[e++]) {
        if (odds[e] > 0) chosen = e;
      }
      vertex[chosen] = 1;
      for (int k = 0; k < rows_.count(); ++k) column[k] = rows_[k][chosen];
      const double length = span_.Reduce(column);
      span_.Append(column, length);
      WeightedRowSum(rows_[0].data(), span_[span_.count() - 1], along);
      for (int e = 0; e < n_; ++e) {
        odds[e] -= along[e] * along[e];
        if (odds[e] < 1e-13) odds[e] = 0;
      }
    }
    return true;
  }

  Differentiator NewDifferentiator() override {
    return [this](In /*scores*/, In /*point*/, Covariance& covariance) {
      Vector storage;
      const View<double> q =
          Zeros(storage, rows_.count(), Size(covariance.elements));
      for (int j = 0; j < q.cols; ++j) {
        for (int k = 0; k < q.rows; ++k)
          q(k, j) = rows_[k][covariance.elements[j]];
      }
      DeterminantalCovariance(q, covariance);
    };
  }

  bool uniform_prior() const override { return false; }

  double LogPrior(In vertex) override {
    Orthonormal chosen(columns_.original.cols());
    Vector column(columns_.original.cols());
    double log_volume = 0;
    for (int e = 0; e < n_; ++e) {
      if (vertex[e] == 0) continue;
      std::fill(column.begin(), column.end(), 0.0);
      for (const auto [row, value] : columns_.original[e]) column[row] = value;
      log_volume += MakeUnit(column);
      const double length = std::max(chosen.Reduce(column), 1e-300);
      chosen.Append(column, length);
      log_volume += std::log(length);
    }
    return 2 * log_volume;
  }

 private:
  // Sets `basis_` to the heaviest basis and `rows_` to an orthonormal basis of
  // W's rows. Returns log det(W·W').
  double Factor(In log_weights) {
    const Vector& lengths = columns_.log_lengths;
    keys_.resize(n_);
    Combine(1, log_weights, 2, lengths, keys_);
    tableau_.assign(size_t{1} * columns_.rank * n_, 0);
    const auto row = [&](int k) {
      return Out(tableau_).subspan(size_t{1} * k * n_, n_);
    };
    basis_.clear();
    span_.Clear();
    for (const int e : sorter_.Descending(keys_)) {
      column_.assign(columns_[e].begin(), columns_[e].end());
      if (const double length = span_.Reduce(column_);
          length > UnitColumns::kTolerance) {
        span_.Append(column_, length);
        row(Size(basis_))[e] = 1;
        basis_.push_back(e);
        continue;
      }
      column_ = span_.coefficients();
      span_.Solve(column_);
      for (int k = 0; k < Size(basis_); ++k) {
        const double log_ratio = (log_weights[e] - log_weights[basis_[k]]) / 2 +
                                 lengths[e] - lengths[basis_[k]];
        row(k)[e] = column_[k] * std::exp(std::min(log_ratio, 10.0));
      }
    }
    rows_.Clear();
    double log_determinant = 0;
    for (int k = 0; k < Size(basis_); ++k) {
      const double length = rows_.Reduce(row(k));
      rows_.Append(row(k), length);
      log_determinant += 2 * std::log(length);
    }
    return log_determinant;
  }

  void Diagonal(Out marginals) const {
    std::fill(marginals.begin(), marginals.end(), 0.0);
    for (int k = 0; k < rows_.count(); ++k) {
      const In row = rows_[k];
      for (int e = 0; e < n_; ++e) marginals[e] += row[e] * row[e];
    }
  }

  const UnitColumns& columns_;
  int n_;
  Orthonormal span_;
  Orthonormal rows_;
  std::vector<int> basis_;
  Vector keys_;
  Vector tableau_;
  Vector column_;
  Sorter sorter_;
};

}  // namespace

UnitColumns::UnitColumns(const SparseRows& matrix)
    : original(matrix.Transposed()), log_lengths(matrix.cols()) {
  const int n = matrix.cols();
  Vector largest(n);
  for (int e = 0; e < n; ++e) {
    for (const auto [row, value] : original[e])
      largest[e] = std::max(largest[e], std::abs(value));
  }
  Orthonormal rows(n);
  Vector row(n);
  for (int i = 0; i < matrix.rows() && rows.count() < n; ++i) {
    std::fill(row.begin(), row.end(), 0.0);
    for (const auto [e, value] : matrix[i]) row[e] = value / largest[e];
    MakeUnit(row);
    if (const double length = rows.Reduce(row); length > kTolerance)
      rows.Append(row, length);
  }
  rank = rows.count();
  entries.resize(size_t{1} * n * rank);
  for (int e = 0; e < n; ++e) {
    const Out column = Out(entries).subspan(size_t{1} * e * rank, rank);
    for (int k = 0; k < rank; ++k) column[k] = rows[k][e];
    log_lengths[e] =
        largest[e] > 0 ? MakeUnit(column) + std::log(largest[e]) : 0;
  }
}

std::unique_ptr<Counter> NewVolumeCounter(const UnitColumns& columns) {
  return std::make_unique<VolumeCounter>(columns);
}

}  // namespace saddle
