#include "core/linear/matrix_barrier.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "core/base/abort.h"
#include "core/base/parallel.h"
#include "core/linear/dense_factor.h"
#include "core/linear/dense_rows.h"

namespace saddle {
namespace {

// The numbers were tuned on noise, a silent duel and a search game of 1,000
// rows.

// The first bounds u and v lie outside those that uniform play guarantees, by
// this share of the gap between them.
constexpr double kFirstSlack = 0.2;
// A step stops at this share of the way to the nearest bound.
constexpr double kToBoundary = 0.995;
// A corrector costs only a twentieth of a step.
constexpr int kCorrectors = 5;
constexpr double kReach = 0.5;

}  // namespace

MatrixBarrier::MatrixBarrier(int rows, int cols, Vector entries)
    : Mehrotra(kCorrectors, kReach),
      entries_(std::move(entries)),
      a_{entries_.data(), rows, cols, rows},
      ratios_(cols),
      means_(rows),
      signs_(rows, 1) {
  split_ = rows;
  x_.assign(rows, 1.0 / rows);
  x_.resize(rows + cols, 1.0 / cols);
  s_.resize(rows + cols);
  for (const int p : {0, 1}) Times(p, strategy(1 - p), Of(p, Out(s_)));

  const double low = RangeOf(slack(0)).low;
  const double high = RangeOf(slack(1)).high;
  const double margin =
      kFirstSlack * (high - low) + 1e-9 * MaxAbs(entries_) + 1e-100;
  bounds_ = {low - margin, high + margin};
  for (double& z : Of(0, Out(s_))) z -= bounds_[0];
  for (double& s : Of(1, Out(s_))) s = bounds_[1] - s;
}

void MatrixBarrier::Times(int p, In opposing, Out out) const {
  if (p == 0) return MixDenseRows(a_.data, opposing, out);
  CountWork(a_.rows * kDenseEntryWork * a_.cols);
  ParallelRanges(a_.cols, a_.rows * kDenseEntryWork, [&](int first, int end) {
    for (int j = first; j < end; ++j) out[j] = Dot(a_.Column(j), opposing);
  });
}

// With D = y/s, and Ã the matrix less each row's mean under D, Newton's
// equations come down to (Ã·D·Ã' + z/x)·dx = b + du.
void MatrixBarrier::Factor() {
  CheckInterrupt();
  for (int j = 0; j < a_.cols; ++j) ratios_[j] = strategy(1)[j] / slack(1)[j];
  Times(0, ratios_, means_);
  Scale(1 / Sum(ratios_), means_, means_);
  scaled_.resize(entries_.size());
  normal_.resize(size_t{1} * a_.rows * a_.rows);
  const View<double> scaled{scaled_.data(), a_.rows, a_.cols, a_.rows};
  const View<double> normal{normal_.data(), a_.rows, a_.rows, a_.rows};
  ParallelRanges(a_.cols, a_.rows, [&](int first, int end) {
    for (int j = first; j < end; ++j) {
      const double root = std::sqrt(ratios_[j]);
      Combine(root, a_.Column(j), -root, means_, scaled.Column(j));
      if (j < a_.rows) std::ranges::fill(normal.Column(j).subspan(j), 0.0);
    }
  });
  AddSignedGram(1, scaled, Vector(a_.cols, 1), normal);
  // The extra share keeps the matrix definite in spite of rounding.
  for (int i = 0; i < a_.rows; ++i)
    normal(i, i) += s_[i] / x_[i] + 1e-14 * normal(i, i);
  FactorPanel(normal, signs_);
  solved_ones_.assign(a_.rows, 1);
  SolveFactored(solved_ones_);
}

void MatrixBarrier::SolveFactored(Out b) {
  const View<double> factor{normal_.data(), a_.rows, a_.rows, a_.rows};
  SolveForward(factor, b);
  SolveBackward(factor, signs_, b);
}

void MatrixBarrier::Solve(Direction& d) {
  const In x = strategy(0);
  const In z = slack(0);
  const Out dx = Of(0, Out(d.dx));
  const Out dy = Of(1, Out(d.dx));
  const Out dz = Of(0, Out(d.ds));
  const Out ds = Of(1, Out(d.ds));
  for (int j = 0; j < a_.cols; ++j)
    dy[j] = d.targets[split_ + j] / slack(1)[j] - strategy(1)[j];
  const double push = Sum(dy);
  Times(0, dy, dz);
  for (int i = 0; i < a_.rows; ++i)
    dx[i] = d.targets[i] / x[i] - z[i] - dz[i] + push * means_[i];
  SolveFactored(dx);
  Axpy(-Sum(dx) / Sum(solved_ones_), solved_ones_, dx);

  const double dv = Dot(means_, dx) + push / Sum(ratios_);
  Times(1, dx, ds);
  for (int j = 0; j < a_.cols; ++j) {
    ds[j] = dv - ds[j];
    dy[j] -= ratios_[j] * ds[j];
  }
  Axpy(-Sum(dy) / Sum(ratios_), ratios_, dy);
  // Taking dz from dy itself keeps the iterate feasible whatever the solve's
  // error. du is the one that fits the products best.
  Times(0, dy, dz);
  const double change = Sum(Of(0, In(d.targets))) - Dot(x, z);
  const double du = (Dot(x, dz) + Dot(z, dx) - change) / Sum(x);
  for (double& value : dz) value -= du;
  d.rest = {du, dv};
}

bool MatrixBarrier::Step() {
  const Direction& d = ChooseDirection();
  if (!std::isfinite(AbsSum(d.rest) + AbsSum(d.ds)) || Sum(d.longest) < 1e-3)
    return false;
  for (const int p : {0, 1}) {
    const double length = std::min(kToBoundary * d.longest[p], 1.0);
    Axpy(length, Of(p, In(d.dx)), Of(p, Out(x_)));
    Axpy(length, Of(1 - p, In(d.ds)), Of(1 - p, Out(s_)));
    bounds_[1 - p] += length * d.rest[1 - p];
  }
  return gap() > 1e-15;
}

void MatrixBarrier::Transfer(const std::string& name, Archive& archive) {
  for (const int p : {0, 1}) {
    archive.Array(name + ".play." + std::to_string(p), Of(p, Out(x_)));
    archive.Array(name + ".slack." + std::to_string(p), Of(p, Out(s_)));
  }
  archive.Array(name + ".bounds", bounds_);
}

}  // namespace saddle
