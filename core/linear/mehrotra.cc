#include "core/linear/mehrotra.h"

#include <algorithm>
#include <cmath>
#include <functional>
#include <utility>

#include "core/base/abort.h"
#include "core/base/parallel.h"

namespace saddle {
namespace {

// A corrector pulls the products into this range around their aim. It is tried
// unless the steps are kLongEnough, and kept if it adds kLeastLonger to them.
constexpr Interval kCentred{0.1, 10};
constexpr double kLongEnough = 0.9;
constexpr double kLeastLonger = 0.02;
constexpr double kPairWork = 3;

std::array<double, 2> UpToOne(std::array<double, 2> lengths, double more = 0) {
  return {std::min(lengths[0] + more, 1.0), std::min(lengths[1] + more, 1.0)};
}

}  // namespace

template <class Visit, class Join>
auto Mehrotra::OverPairs(Visit visit, Join join) const {
  CountWork(kPairWork * Size(x_));
  return ParallelReduce(
      Size(x_), kPairWork,
      [&](int first, int end) {
        const int middle = std::clamp(split_, first, end);
        return join(visit(first, middle, 0), visit(middle, end, 1));
      },
      join);
}

double Mehrotra::GapAfter(const Direction& d, Lengths lengths) const {
  return OverPairs(
      [&](int first, int end, int group) {
        const double a = lengths[group];
        const double b = lengths[1 - group];
        double sum = 0;
#pragma omp simd reduction(+ : sum)
        for (int k = first; k < end; ++k)
          sum += (x_[k] + a * d.dx[k]) * (s_[k] + b * d.ds[k]);
        return sum;
      },
      std::plus());
}

void Mehrotra::Complete(Direction& d) {
  CheckInterrupt();
  d.dx.resize(x_.size());
  d.ds.resize(x_.size());
  Solve(d);
  // Find the fastest relative rate at which a variable of each group falls
  // toward 0.
  const Lengths rates = OverPairs(
      [&](int first, int end, int group) {
        double x_rate = 0.5;
        double s_rate = 0.5;
#pragma omp simd reduction(max : x_rate, s_rate)
        for (int k = first; k < end; ++k) {
          x_rate = std::max(x_rate, -d.dx[k] / x_[k]);
          s_rate = std::max(s_rate, -d.ds[k] / (s_[k] + 1e-300));
        }
        return group == 0 ? Lengths{x_rate, s_rate} : Lengths{s_rate, x_rate};
      },
      [](Lengths a, Lengths b) {
        return Lengths{std::max(a[0], b[0]), std::max(a[1], b[1])};
      });
  d.longest = {1 / rates[0], 1 / rates[1]};
}

void Mehrotra::AimCorrector(double aim) {
  const Lengths lengths = UpToOne(best_.longest, reach_);
  trial_.targets.resize(x_.size());
  ParallelRanges(Size(x_), kPairWork, [&](int first, int end) {
    for (int k = first; k < end; ++k) {
      const int group = k < split_ ? 0 : 1;
      const double product = (x_[k] + lengths[group] * best_.dx[k]) *
                             (s_[k] + lengths[1 - group] * best_.ds[k]);
      const double own = aim * WeightOf(k);
      const double wanted =
          std::clamp(product, kCentred.low * own, kCentred.high * own);
      trial_.targets[k] =
          best_.targets[k] + std::max(wanted - product, -kCentred.high * own);
    }
  });
}

// The predictor aims at x·s = 0. The correctors then aim at the present gap
// times the cube of the share of it that the predictor would leave, which is
// Mehrotra's rule.
Mehrotra::Direction& Mehrotra::ChooseDirection() {
  Factor();
  best_.targets.assign(x_.size(), 0);
  Complete(best_);
  const double gap = GapAfter(best_, {0, 0});
  const double left = GapAfter(best_, UpToOne(best_.longest));
  const double aim = gap > 0 && left > 0 ? gap * std::pow(left / gap, 3) : 0;
  ParallelRanges(Size(x_), kPairWork, [&](int first, int end) {
    for (int k = first; k < end; ++k)
      best_.targets[k] = aim * WeightOf(k) - best_.dx[k] * best_.ds[k];
  });
  Complete(best_);
  for (int i = 0;
       i < correctors_ && std::ranges::min(best_.longest) < kLongEnough; ++i) {
    AimCorrector(aim);
    Complete(trial_);
    if (!(Sum(UpToOne(trial_.longest)) >
          Sum(UpToOne(best_.longest)) + kLeastLonger))
      break;
    std::swap(best_, trial_);
  }
  return best_;
}

}  // namespace saddle
