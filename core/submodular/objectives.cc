#include "core/submodular/objectives.h"

#include <algorithm>

#include "core/base/abort.h"
#include "core/base/status.h"
#include "core/submodular/leveling.h"

namespace saddle {
namespace {

// Stands for ln 0. It is finite, so that differences of logarithms are too.
constexpr double kLogZero = -1e280;

double Largest(In values, std::span<const int> elements) {
  double top = -kInfinity;
  for (const int e : elements) top = std::max(top, values[e]);
  return top;
}

}  // namespace

double SeparableConvex::Spread(std::span<const int> elements, double total,
                               Out x) const {
  const auto amount = [&](double slope) {
    double sum = 0;
    for (const int e : elements) sum += x[e] = AmountOrZero(*this, e, slope);
    return sum;
  };
  if (total <= 0) {
    amount(-kInfinity);
    return -kInfinity;
  }
  Interval slopes{-1, 1};
  while (std::isfinite(slopes.low) && amount(slopes.low) > total)
    slopes.low *= 2;
  while (std::isfinite(slopes.high) && amount(slopes.high) < total)
    slopes.high *= 2;
  for (double middle = (slopes.low + slopes.high) / 2;
       middle > slopes.low && middle < slopes.high;
       middle = (slopes.low + slopes.high) / 2) {
    (amount(middle) < total ? slopes.low : slopes.high) = middle;
  }
  const double reached = amount(slopes.high);
  if (!(std::abs(reached - total) <= 1e-6 * total + 1e-9)) {
    throw Abort{
        Invalid("h reaches a total of ", reached, " but not ", total,
                ". AmountAt must be continuous, and increase without bound.")};
  }
  for (const int e : elements) x[e] *= total / reached;
  return slopes.high;
}

void WeightedDistance::Spread(std::span<const int> elements, double total,
                              Out x) {
  if (elements.size() == 1) {
    x[elements[0]] = total;
    return;
  }
  Vector& target = gathered_target_;
  Vector& ease = gathered_ease_;
  target.resize(elements.size());
  ease.resize(elements.size());
  for (size_t i = 0; i < elements.size(); ++i) {
    target[i] = target_[elements[i]];
    ease[i] = ease_[elements[i]];
  }
  LevelInBox(target, ease, box_, total);
  for (size_t i = 0; i < elements.size(); ++i) {
    target_[elements[i]] = target[i];
    x[elements[i]] = std::clamp(target[i], box_.low, box_.high);
  }
}

// Michelot's method: level the elements still above zero until none drops out.
double EuclideanDistance::Spread(std::span<const int> elements, double total,
                                 Out x) const {
  const double top = Largest(y_, elements);
  double level = std::max(total, 0.0);
  for (double previous = kInfinity; level < previous && level > 0;) {
    double sum = 0;
    int count = 0;
    for (const int e : elements) {
      if (y_[e] - top + level <= 0) continue;
      sum += y_[e] - top;
      ++count;
    }
    previous = level;
    level = std::min(level, (total - sum) / count);
  }
  for (const int e : elements) x[e] = std::max(0.0, y_[e] - top + level);
  return level - top;
}

double RelativeEntropy::Spread(std::span<const int> elements, double total,
                               Out x) const {
  const double top = Largest(log_y_, elements);
  double sum = 0;
  for (const int e : elements) sum += x[e] = std::exp(log_y_[e] - top);
  const double factor = std::max(total, 0.0) / sum;
  const double level = std::max(std::log(factor), kLogZero);
  for (const int e : elements) {
    x[e] *= factor;
    log_x_[e] = std::max(log_y_[e] - top + level, kLogZero);
  }
  return level - top;
}

double WeightedNorm::Spread(std::span<const int> elements, double total,
                            Out x) const {
  double sum = 0;
  for (const int e : elements) sum += weights_[e];
  for (const int e : elements) x[e] = weights_[e] / sum * total;
  return total / sum;
}

}  // namespace saddle
