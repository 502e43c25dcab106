#include "core/projection/price_system.h"

#include <algorithm>
#include <utility>

#include "core/base/abort.h"

namespace saddle {
namespace {

// The gradients stop when the residual has fallen to this share. Newton's
// method then needs about one step more than with exact solves.
constexpr double kForcing = 3e-3;
// After conjugate gradients fail, they are skipped for this many solves.
constexpr int kRestingSolves = 16;
// With no factor to fall back on, they may pass over A this many times.
constexpr double kMostGradientPasses = 2000;

}  // namespace

PriceSystem::PriceSystem(const SparseRows& columns, MemoryLedger& memory)
    : columns_(columns),
      memory_(memory),
      factor_work_(
          kMostGradientPasses *
          (columns.cols() + static_cast<double>(columns.num_entries()))) {
  std::vector<int> weak(columns.rows(), 0);
  weak.resize(weak.size() + columns.cols(), 1);
  std::optional<FrontTree> fronts = Quasidefinite::Analyze(columns, weak);
  memory_.Set((fronts ? 20 * fronts->entries : 0) + 300.0 * Size(weak));
  if (!fronts) return;
  // Each variable is a leaf, which takes a quarter of the usual time of a
  // front.
  factor_work_ = fronts->work - 0.75 * FrontWork(0, 0, 0) * fronts->leaves;
  factor_.emplace(columns, *std::move(fronts));
}

Vector PriceSystem::Solve(In h, In d, In diagonal, In r) {
  Vector x;
  if (rest_ > 0) {
    --rest_;
  } else if (SolveByGradients(h, d, diagonal, r, x) || !factor_) {
    return x;
  } else {
    rest_ = kRestingSolves;
  }
  Vector pivots;
  pivots.reserve(h.size() + d.size());
  for (const double ease : h) pivots.push_back(-1 / std::max(ease, 1e-100));
  pivots.insert(pivots.end(), d.begin(), d.end());
  Vector right(h.size());
  right.insert(right.end(), r.begin(), r.end());
  factor_->Factor(pivots);
  factor_->Solve(right, 0, x);
  x.erase(x.begin(), x.begin() + Size(h));
  return x;
}

bool PriceSystem::SolveByGradients(In h, In d, In diagonal, In r,
                                   Vector& x) const {
  const int m = Size(r);
  // Only the variables that can move are in the matrix.
  std::vector<int> moving;
  double pass_work = 4.0 * m;
  for (int j = 0; j < Size(h); ++j) {
    if (h[j] == 0) continue;
    moving.push_back(j);
    pass_work += 4.0 * Size(columns_[j]);
  }
  Vector product(m);
  const auto multiply = [&](In v) {
    for (int i = 0; i < m; ++i) product[i] = d[i] * v[i];
    for (const int j : moving) {
      double sum = 0;
      for (const auto [i, value] : columns_[j]) sum += value * v[i];
      sum *= h[j];
      for (const auto [i, value] : columns_[j]) product[i] += value * sum;
    }
  };
  Vector residual(r.begin(), r.end());
  Vector scaled(m);
  const auto scale_residual = [&] {
    for (int i = 0; i < m; ++i) scaled[i] = residual[i] / diagonal[i];
    return Dot(scaled, residual);
  };
  x.assign(m, 0);
  double size = scale_residual();
  const double enough = kForcing * kForcing * size;
  Vector direction = scaled;
  WorkMeter meter;
  for (double work = 0; size > enough && work < factor_work_;
       work += pass_work) {
    meter.Add(static_cast<size_t>(pass_work));
    multiply(direction);
    const double curvature = Dot(direction, product);
    if (!(curvature > 0)) break;
    Axpy(size / curvature, direction, x);
    Axpy(-size / curvature, product, residual);
    const double last_size = std::exchange(size, scale_residual());
    Combine(1, scaled, size / last_size, direction, direction);
  }
  return size <= enough;
}

void PriceSystem::Transfer(const std::string& name, Archive& archive) {
  archive.Value(name + ".rest", rest_);
}

}  // namespace saddle
