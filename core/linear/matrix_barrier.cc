#include "core/linear/matrix_barrier.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "core/base/abort.h"
#include "core/linear/dense_factor.h"

namespace saddle {
namespace {

// The numbers were tuned on noise, a silent duel and a search game of 1,000
// rows.

// The first bounds are this share of the gap of uniform play outside it.
constexpr double kFirstSlack = 0.2;
// A step stops at this share of the way to the nearest bound.
constexpr double kToBoundary = 0.995;
// Gondzio's correctors ("Multiple centrality corrections in a primal-dual
// method for linear programming"). Each aims for a step kReach longer, by
// pulling the products into a range around their aim. It costs a twentieth of a
// step.
constexpr int kCorrectors = 5;
constexpr double kReach = 0.5;
constexpr Interval kCentred{0.1, 10};
constexpr double kLeastCorrectorGain = 0.02;

}  // namespace

MatrixBarrier::MatrixBarrier(int rows, int cols, Vector entries,
                             ThreadPair& threads)
    : entries_(std::move(entries)),
      a_{entries_.data(), rows, cols, rows},
      threads_(threads),
      signs_(rows, 1) {
  at_.play = {Vector(rows, 1.0 / rows), Vector(cols, 1.0 / cols)};
  at_.slack = {Times(0, at_.play[1]), Times(1, at_.play[0])};

  const double low = RangeOf(at_.slack[0]).low;
  const double high = RangeOf(at_.slack[1]).high;
  const double margin =
      kFirstSlack * (high - low) + 1e-9 * MaxAbs(entries_) + 1e-100;
  at_.bound = {low - margin, high + margin};
  for (double& z : at_.slack[0]) z -= at_.bound[0];
  for (double& s : at_.slack[1]) s = at_.bound[1] - s;
}

Vector MatrixBarrier::Times(int p, In opposing) const {
  std::array<Vector, 2> parts;
  parts.fill(Vector(p == 0 ? a_.rows : a_.cols));
  threads_.Run([&](int half) {
    const int first = half * (a_.cols / 2);
    const int end = half == 0 ? a_.cols / 2 : a_.cols;
    if (p == 0)
      return WeightedRowSum(&a_(0, first), opposing.subspan(first, end - first),
                            parts[half]);
    for (int j = first; j < end; ++j)
      parts[half][j] = Dot(a_.Column(j), opposing);
  });
  CountWork(1.0 * a_.rows * a_.cols / 8);
  Axpy(1, parts[1], parts[0]);
  return std::move(parts[0]);
}

// With D = y/s, and Ã the matrix less each row's mean under D, Newton's
// equations come down to (Ã·D·Ã' + z/x)·dx = b + du.
void MatrixBarrier::Factor() {
  ratios_ = at_.play[1];
  for (int j = 0; j < a_.cols; ++j) ratios_[j] /= at_.slack[1][j];
  means_ = Times(0, ratios_);
  Scale(1 / Sum(ratios_), means_, means_);
  scaled_.resize(entries_.size());
  normal_.resize(size_t{1} * a_.rows * a_.rows);
  const View<double> scaled{scaled_.data(), a_.rows, a_.cols, a_.rows};
  const View<double> normal{normal_.data(), a_.rows, a_.rows, a_.rows};
  threads_.Run([&](int half) {
    for (int j = half; j < a_.cols; j += 2) {
      const double root = std::sqrt(ratios_[j]);
      Combine(root, a_.Column(j), -root, means_, scaled.Column(j));
    }
    for (int i = half; i < a_.rows; i += 2)
      std::ranges::fill(normal.Column(i).subspan(i), 0.0);
  });
  AddSignedGram(1, scaled, Vector(a_.cols, 1), normal, &threads_);
  // The extra share keeps the matrix definite in spite of rounding.
  for (int i = 0; i < a_.rows; ++i)
    normal(i, i) += at_.slack[0][i] / at_.play[0][i] + 1e-14 * normal(i, i);
  FactorPanel(normal, signs_, &threads_);
  solved_ones_ = SolveFactored(Vector(a_.rows, 1));
}

Vector MatrixBarrier::SolveFactored(Vector b) {
  const View<double> factor{normal_.data(), a_.rows, a_.rows, a_.rows};
  SolveForward(factor, b);
  SolveBackward(factor, signs_, b);
  return b;
}

MatrixBarrier::Point MatrixBarrier::Direction(const Pair& changes) {
  const auto& [x, y] = at_.play;
  const auto& [z, s] = at_.slack;
  Point d{.play = {Vector(x.size()), Vector(y.size())}};
  auto& [dx, dy] = d.play;
  for (int j = 0; j < a_.cols; ++j) dy[j] = changes[1][j] / s[j];
  const double push = Sum(dy);
  const Vector pushed = Times(0, dy);
  for (int i = 0; i < a_.rows; ++i)
    dx[i] = changes[0][i] / x[i] - pushed[i] + push * means_[i];
  dx = SolveFactored(std::move(dx));
  Axpy(-Sum(dx) / Sum(solved_ones_), solved_ones_, dx);

  d.bound[1] = Dot(means_, dx) + push / Sum(ratios_);
  d.slack[1] = Times(1, dx);
  for (int j = 0; j < a_.cols; ++j) {
    d.slack[1][j] = d.bound[1] - d.slack[1][j];
    dy[j] -= ratios_[j] * d.slack[1][j];
  }
  Axpy(-Sum(dy) / Sum(ratios_), ratios_, dy);
  // Taking dz from dy itself keeps the iterate feasible whatever the solve's
  // error. du is the one that fits the products best.
  d.slack[0] = Times(0, dy);
  d.bound[0] = (Dot(x, d.slack[0]) + Dot(z, dx) - Sum(changes[0])) / Sum(x);
  for (double& dz : d.slack[0]) dz -= d.bound[0];
  return d;
}

std::array<double, 2> MatrixBarrier::Lengths(const Point& d,
                                             double most) const {
  std::array<double, 2> lengths{};
  for (const int p : {0, 1}) {
    double rate = 1 / most;
    for (size_t e = 0; e < d.play[p].size(); ++e)
      rate = std::max(rate, -d.play[p][e] / at_.play[p][e]);
    for (size_t e = 0; e < d.slack[1 - p].size(); ++e)
      rate = std::max(rate, -d.slack[1 - p][e] / at_.slack[1 - p][e]);
    lengths[p] = 1 / rate;
  }
  return lengths;
}

MatrixBarrier::Pair MatrixBarrier::Products(
    const Point& d, std::array<double, 2> lengths) const {
  Pair products = at_.play;
  for (const int p : {0, 1}) {
    for (size_t e = 0; e < products[p].size(); ++e) {
      products[p][e] = (at_.play[p][e] + lengths[p] * d.play[p][e]) *
                       (at_.slack[p][e] + lengths[1 - p] * d.slack[p][e]);
    }
  }
  return products;
}

bool MatrixBarrier::Step() {
  CheckInterrupt();
  Factor();
  const auto mean = [&](const Pair& pair) {
    return (Sum(pair[0]) + Sum(pair[1])) / (a_.rows + a_.cols);
  };
  const Pair now = Products(at_, {0, 0});
  Pair changes{Negated(now[0]), Negated(now[1])};
  Point d = Direction(changes);
  const double aim =
      std::pow(mean(Products(d, Lengths(d, 1))) / mean(now), 3) * mean(now);
  for (const int p : {0, 1}) {
    for (size_t e = 0; e < changes[p].size(); ++e)
      changes[p][e] += aim - d.play[p][e] * d.slack[p][e];
  }
  d = Direction(changes);
  std::array<double, 2> lengths = Lengths(d, 1 / kToBoundary);
  for (int i = 0; i < kCorrectors && std::min(lengths[0], lengths[1]) < 0.9;
       ++i) {
    const Pair trial = Products(d, {std::min(lengths[0] + kReach, 1.0),
                                    std::min(lengths[1] + kReach, 1.0)});
    for (const int p : {0, 1}) {
      for (size_t e = 0; e < trial[p].size(); ++e) {
        const double wanted =
            std::clamp(trial[p][e], kCentred.low * aim, kCentred.high * aim);
        changes[p][e] += std::max(wanted - trial[p][e], -kCentred.high * aim);
      }
    }
    Point better = Direction(changes);
    const std::array<double, 2> longer = Lengths(better, 1 / kToBoundary);
    if (!(longer[0] + longer[1] >
          lengths[0] + lengths[1] + kLeastCorrectorGain))
      break;
    d = std::move(better);
    lengths = longer;
  }

  const double gap_change = lengths[0] * d.bound[1] - lengths[1] * d.bound[0];
  if (!std::isfinite(gap_change + AbsSum(d.slack[0]) + AbsSum(d.slack[1])) ||
      lengths[0] + lengths[1] < 1e-3)
    return false;
  for (const int p : {0, 1}) {
    const double length = kToBoundary * lengths[p];
    Axpy(length, d.play[p], at_.play[p]);
    Axpy(length, d.slack[1 - p], at_.slack[1 - p]);
    at_.bound[1 - p] += length * d.bound[1 - p];
  }
  return gap() > 1e-15;
}

void MatrixBarrier::Transfer(const std::string& name, Archive& archive) {
  for (const int p : {0, 1}) {
    archive.Array(name + ".play." + std::to_string(p), at_.play[p]);
    archive.Array(name + ".slack." + std::to_string(p), at_.slack[p]);
  }
  archive.Array(name + ".bounds", at_.bound);
}

}  // namespace saddle
