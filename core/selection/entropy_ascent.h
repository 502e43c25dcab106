#ifndef CORE_SELECTION_ENTROPY_ASCENT_H_
#define CORE_SELECTION_ENTROPY_ASCENT_H_

#include <algorithm>
#include <cmath>
#include <utility>

#include "core/base/archive.h"
#include "core/linear/blas.h"

namespace saddle {

// Maximises Σ -x·ln x + μ·Σ ln s, where x is the first `count` of the amounts
// and s the rest. The amounts move along the rows of `directions`.
class EntropyAscent {
 public:
  EntropyAscent(Vector amounts, int count, int dimension, Vector directions)
      : amounts_(std::move(amounts)),
        count_(count),
        storage_(std::move(directions)),
        directions_{storage_.data(), dimension, Size(amounts_), dimension} {}

  In strategy() const { return In(amounts_).first(count_); }
  In rest() const { return In(amounts_).subspan(count_); }
  bool finished() const {
    return directions_.rows == 0 || barrier_ < kLastBarrier ||
           steps_ >= kMostNewtonSteps;
  }

  void Step() {
    const int r = directions_.rows;
    Vector scaled_storage;
    Vector hessian_storage;
    const View<double> scaled = Zeros(scaled_storage, r, directions_.cols);
    const View<double> hessian = Zeros(hessian_storage, r, r);
    Vector move(r);
    for (int k = 0; k < Size(amounts_); ++k) {
      const double a = amounts_[k];
      const double curvature = k < count_ ? 1 / a : barrier_ / (a * a);
      Scale(std::sqrt(curvature), directions_.Column(k), scaled.Column(k));
      Axpy(Slope(k, a), directions_.Column(k), move);
    }
    AddGram(scaled, Op::kAsIs, hessian);
    for (int i = 0; i < r; ++i) hessian(i, i) *= 1 + 1e-13;
    if (!Cholesky(hessian)) {
      steps_ = kMostNewtonSteps;
      return;
    }
    const View<double> solved{move.data(), r, 1, r};
    SolveLower(hessian, Op::kAsIs, solved);
    const double decrement = Dot(move, move);
    SolveLower(hessian, Op::kTransposed, solved);
    Vector change(amounts_.size());
    for (int k = 0; k < Size(change); ++k)
      change[k] = Dot(directions_.Column(k), move);
    Axpy(BestLength(change), change, amounts_);
    ++steps_;
    if (decrement <= barrier_) barrier_ *= kBarrierShrink;
  }

  void Transfer(Archive& archive) {
    archive.Array("entropy.amounts", amounts_);
    archive.Value("entropy.barrier", barrier_);
    archive.Value("entropy.steps", steps_);
  }

 private:
  // The barrier's weight μ starts at kFirstBarrier, and is multiplied by
  // kBarrierShrink until it is under kLastBarrier. The strategy's error is then
  // at most about the square root of kLastBarrier.
  static constexpr double kFirstBarrier = 1e-3;
  static constexpr double kLastBarrier = 1e-13;
  static constexpr double kBarrierShrink = 0.05;
  static constexpr int kMostNewtonSteps = 300;

  double Slope(int k, double amount) const {
    return k < count_ ? -std::log(amount) : barrier_ / amount;
  }

  // Returns the step length along `change` that maximises the objective. It is
  // found by bisection on the slope, and stops short of making any amount 0.
  double BestLength(In change) const {
    Interval lengths{0, 2};
    for (int k = 0; k < Size(change); ++k) {
      if (change[k] < 0)
        lengths.high = std::min(lengths.high, -0.99 * amounts_[k] / change[k]);
    }
    for (int i = 0; i < 20; ++i) {
      const double length = (lengths.low + lengths.high) / 2;
      double slope = 0;
      for (int k = 0; k < Size(change); ++k)
        slope += change[k] * Slope(k, amounts_[k] + length * change[k]);
      (slope > 0 ? lengths.low : lengths.high) = length;
    }
    return lengths.low;
  }

  Vector amounts_;
  int count_;
  Vector storage_;
  View<double> directions_;
  double barrier_ = kFirstBarrier;
  int steps_ = 0;
};

}  // namespace saddle

#endif  // CORE_SELECTION_ENTROPY_ASCENT_H_
