#include "core/submodular/leveling.h"

#include <algorithm>
#include <cmath>
#include <optional>

#include "core/base/abort.h"

namespace saddle {
namespace {

// Newton's method ends within this many steps unless the values are spread very
// unevenly. After that, every other step halves the breakpoints in play.
constexpr int kNewtonSteps = 8;
// LevelInBox() makes at most this many passes. Each brings the values that end
// up inside the box about 1e16 times nearer to it.
constexpr int kMaxPasses = 24;

struct Tally {
  double excess;      // The clamped sum, less the total.
  double rate_above;  // Its derivatives by the level, on either side.
  double rate_below;
};

SADDLE_VECTORIZED Tally TallyRun(const double* values, const double* ease,
                                 size_t n, Interval box, double level,
                                 double mean) {
  double excess = 0;
  double above = 0;
  double below = 0;
#pragma omp simd reduction(+ : excess, above, below)
  for (size_t i = 0; i < n; ++i) {
    const double value = values[i] + level * ease[i];
    const double raised = value > box.low ? value : box.low;
    excess += (raised < box.high ? raised : box.high) - mean;
    above += value >= box.low && value < box.high ? ease[i] : 0;
    below += value > box.low && value <= box.high ? ease[i] : 0;
  }
  return {excess, above, below};
}

// Returns the clamped sum at `level`, less `total`, and its derivatives.
// Subtracting the mean from each term keeps the partial sums, and so their
// rounding errors, small. The mean's own rounding error is put back exactly.
Tally TallyAt(In values, In ease, Interval box, double level, double total) {
  const auto n = static_cast<double>(values.size());
  // With few bits, the mean is subtracted and multiplied without rounding.
  const double mean = static_cast<float>(total / n);
  Tally tally =
      TallyRun(values.data(), ease.data(), values.size(), box, level, mean);
  tally.excess += mean * n - total;
  return tally;
}

// Returns a level strictly inside `bracket` at which some value meets a side of
// the box, or nothing if there is none. The search starts at a different value
// for each `turn`.
std::optional<double> Breakpoint(In values, In ease, Interval box,
                                 Interval bracket, int turn) {
  const size_t n = values.size();
  const size_t start = turn * size_t{2654435761} % n;
  for (size_t k = 0; k < n; ++k) {
    const size_t i = start + k < n ? start + k : start + k - n;
    for (const double side : {box.low, box.high}) {
      const double level = (side - values[i]) / ease[i];
      if (level > bracket.low && level < bracket.high) return level;
    }
  }
  return std::nullopt;
}

// Returns the level at which the clamped sum is `total`. That is the root of a
// piecewise linear function, which Newton's method finds within a bracket. Sets
// `exact` to false if no double is near enough to the root.
double FindLevel(In values, In ease, Interval box, double total, bool& exact) {
  const double size = std::max(std::abs(box.low), std::abs(box.high));
  const double tolerance =
      std::min(size, std::abs(total) + std::abs(box.low) * Size(values)) *
      (2e-15 + 2e-16 * std::sqrt(Size(values)));
  Interval bracket{-kInfinity, kInfinity};
  const auto inside = [&](double level) {
    return level > bracket.low && level < bracket.high;
  };
  double level = 0;
  for (int step = 0;; ++step) {
    const Tally tally = TallyAt(values, ease, box, level, total);
    exact = std::abs(tally.excess) <= tolerance;
    if (exact) return level;
    (tally.excess < 0 ? bracket.low : bracket.high) = level;
    const double newton =
        level -
        tally.excess / (tally.excess < 0 ? tally.rate_above : tally.rate_below);
    if (newton == level) return level;
    std::optional<double> next;
    if (!inside(newton) || (step >= kNewtonSteps && step % 2 == 0)) {
      CheckInterrupt();
      next = Breakpoint(values, ease, box, bracket, step);
      // The function is linear in the bracket, so what is left is rounding.
      if (!next) return inside(newton) ? newton : level;
    }
    level = next.value_or(newton);
  }
}

}  // namespace

double LevelInBox(Out values, In ease, Interval box, double total) {
  double added = 0;
  bool exact = false;
  for (int pass = 0; pass < kMaxPasses && !exact; ++pass) {
    const double level = FindLevel(values, ease, box, total, exact);
    if (level == 0) break;
    Axpy(level, ease, values);
    added += level;
  }
  return added;
}

}  // namespace saddle
