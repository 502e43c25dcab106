// The separable convex functions that Saddle itself minimises. Each keeps views
// of its constructor's arguments, which must outlive it. Each Spread() computes
// relative to the largest term, so that the amounts add up to the total however
// large the arguments are.
#ifndef CORE_SUBMODULAR_OBJECTIVES_H_
#define CORE_SUBMODULAR_OBJECTIVES_H_

#include <cmath>

#include "core/base/kernels.h"
#include "saddle/submodular.h"

namespace saddle {

// ½·Σ (x - target)²/ease, within a box that holds the whole set. Knowing the
// box saves the decomposition algorithm from finding its sides one by one.
class WeightedDistance {
 public:
  // Spread() adds to `target` multiples of `ease` that change no projection.
  WeightedDistance(Out target, In ease, Interval box)
      : target_(target), ease_(ease), box_(box) {}
  void Spread(std::span<const int> elements, double total, Out x);

 private:
  Out target_;
  In ease_;
  Interval box_;
  Vector gathered_target_;
  Vector gathered_ease_;
};

// ½‖x - y‖².
class EuclideanDistance : public SeparableConvex {
 public:
  explicit EuclideanDistance(In y) : y_(y) {}
  double SlopeAtZero(int e) const override { return -y_[e]; }
  double AmountAt(int e, double slope) const override { return y_[e] + slope; }
  double Spread(std::span<const int> elements, double total,
                Out x) const override;

 private:
  In y_;
};

// The relative entropy Σ x·ln(x/y) - x. Spread() also writes ln x to `log_x`.
class RelativeEntropy : public SeparableConvex {
 public:
  RelativeEntropy(In log_y, Out log_x) : log_y_(log_y), log_x_(log_x) {}
  double SlopeAtZero(int /*e*/) const override { return -kInfinity; }
  double AmountAt(int e, double slope) const override {
    return std::exp(log_y_[e] + slope);
  }
  double Spread(std::span<const int> elements, double total,
                Out x) const override;

 private:
  In log_y_;
  Out log_x_;
};

// ½·Σ x²/w, whose minimiser is the lexicographically optimal base (Fujishige).
class WeightedNorm : public SeparableConvex {
 public:
  explicit WeightedNorm(In weights) : weights_(weights) {}
  double SlopeAtZero(int /*e*/) const override { return 0; }
  double AmountAt(int e, double slope) const override {
    return weights_[e] * slope;
  }
  double Spread(std::span<const int> elements, double total,
                Out x) const override;

 private:
  In weights_;
};

// Returns the amount of e at which h_e has the derivative `slope`, or 0 if its
// derivative at 0 is already that large.
inline double AmountOrZero(const SeparableConvex& h, int e, double slope) {
  return slope > h.SlopeAtZero(e) ? h.AmountAt(e, slope) : 0;
}

}  // namespace saddle

#endif  // CORE_SUBMODULAR_OBJECTIVES_H_
