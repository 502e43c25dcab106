// Simplicial decomposition (von Hohenbalken, "Simplicial decomposition in
// nonlinear programming algorithms"). An LP gives the optimal strategy that the
// entropy's gradient favours, and the entropy is raised over the mixtures of
// those found so far. Only the LP needs the digits, since mixing strategies
// subtracts nothing.
#include "core/selection/precise_entropy.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "core/linear/dense_simplex.h"
#include "core/selection/entropy_ascent.h"

namespace saddle {
namespace {

// The method takes milliseconds with kQuickSide strategies for each player, and
// a few seconds with kAffordableSide.
constexpr int kQuickSide = 12;
constexpr int kAffordableSide = 40;
// Doubles may confuse two payoffs whose difference, as a share of the largest
// payoff, is in this range. A smaller difference is more likely the input's own
// rounding, and is best ignored.
constexpr Interval kBlurred{1e-14, 1e-5};
// A strategy must promise this much more entropy to be added.
constexpr double kLeastEntropyGain = 1e-10;
// About one strategy is needed for each element.
constexpr int kMostAddedPerElement = 5;

using PreciseRows = std::vector<std::vector<qd_real>>;

// Returns p's losses divided by the largest of them, with a row for each of the
// opponent's strategies.
PreciseRows PreciseLosses(const Problem& problem, int p) {
  PreciseRows rows(problem.size(1 - p));
  Vector coupling(problem.size(p));
  double largest = 1e-200;
  for (int j = 0; j < Size(rows); ++j) {
    Vector pure(rows.size());
    pure[j] = 1;
    problem.Coupling(p, pure, coupling);
    for (int i = 0; i < Size(coupling); ++i) {
      rows[j].push_back(qd_real(coupling[i]) + problem.linear(p)[i] -
                        problem.linear(1 - p)[j]);
      largest = std::max(largest, std::abs(ToDouble(rows[j].back())));
    }
  }
  for (std::vector<qd_real>& row : rows) {
    for (qd_real& loss : row) loss /= largest;
  }
  return rows;
}

// Given PreciseLosses(), returns the constraints of an LP whose feasible points
// are the optimal strategies, each scaled by a factor from 0 to 1.
PreciseRows OptimalCone(PreciseRows rows) {
  PreciseRows positive = rows;
  for (std::vector<qd_real>& row : positive) {
    for (qd_real& loss : row) loss += 2.0;
    row.emplace_back(1.0);
  }
  const qd_real value =
      1.0 / DenseSimplex<qd_real>(std::move(positive)).optimum() - 2.0;
  for (std::vector<qd_real>& row : rows) {
    for (qd_real& loss : row) loss -= value;
    row.emplace_back(0.0);
  }
  const size_t width = rows[0].size();
  rows.emplace_back(width, 1.0);
  return rows;
}

Vector MostEvenMixture(const std::vector<Vector>& strategies) {
  const int count = Size(strategies);
  Vector mean(strategies[0].size());
  for (const Vector& strategy : strategies) Axpy(1.0 / count, strategy, mean);
  std::vector<int> support;
  Vector amounts;
  for (int i = 0; i < Size(mean); ++i) {
    if (mean[i] == 0) continue;
    support.push_back(i);
    amounts.push_back(mean[i]);
  }
  // The strategies' weights are appended to the amounts. Direction k moves
  // weight from the last strategy to strategy k.
  const int n = Size(support);
  amounts.resize(n + count, 1.0 / count);
  Vector storage;
  const View<double> directions = Zeros(storage, count - 1, n + count);
  for (int k = 0; k < count - 1; ++k) {
    for (int i = 0; i < n; ++i)
      directions(k, i) =
          strategies[k][support[i]] - strategies.back()[support[i]];
    directions(k, n + k) = 1;
    directions(k, n + count - 1) = -1;
  }
  EntropyAscent ascent(std::move(amounts), n, count - 1, std::move(storage));
  while (!ascent.finished()) {
    CheckInterrupt();
    ascent.Step();
  }
  std::ranges::fill(mean, 0.0);
  for (int k = 0; k < count; ++k) Axpy(ascent.rest()[k], strategies[k], mean);
  Scale(1 / Sum(mean), mean, mean);
  return mean;
}

}  // namespace

bool AffordsPreciseEntropy(const Problem& problem) {
  return std::max(problem.size(0), problem.size(1)) <= kAffordableSide;
}

bool NeedsPreciseEntropy(const Problem& problem) {
  if (std::max(problem.size(0), problem.size(1)) > kQuickSide) return false;
  Vector payoffs;
  for (const std::vector<qd_real>& row : PreciseLosses(problem, 0)) {
    for (const qd_real& loss : row) payoffs.push_back(ToDouble(loss));
  }
  std::ranges::sort(payoffs);
  return std::ranges::adjacent_find(payoffs, [](double less, double more) {
           return more - less > kBlurred.low && more - less < kBlurred.high;
         }) != payoffs.end();
}

Vector PreciseMaxEntropy(const Problem& problem, int p) {
  const PreciseRows cone = OptimalCone(PreciseLosses(problem, p));
  std::vector<Vector> strategies;
  Vector point(problem.size(p));
  Vector gains(point.size());
  while (Size(strategies) < kMostAddedPerElement * Size(point)) {
    // Every gain is positive, so the LP's solution adds up to 1.
    for (int i = 0; i < Size(point); ++i)
      gains[i] = 1 - std::log(std::max(point[i], 1e-300));
    Vector favoured = DenseSimplex<qd_real>(cone, gains).Variables();
    if (!strategies.empty() &&
        (Dot(gains, favoured) <= Dot(gains, point) + kLeastEntropyGain ||
         std::ranges::count(strategies, favoured) > 0))
      break;
    strategies.push_back(std::move(favoured));
    point = MostEvenMixture(strategies);
  }
  return point;
}

}  // namespace saddle
