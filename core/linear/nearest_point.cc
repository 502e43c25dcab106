// In the form of Lawson and Hanson's non-negative least squares: with columns
// a = ((v - target)/scale, 1), minimise ‖Σ α·a - e‖ over α >= 0, where e is the
// last unit vector. Dividing α by its sum gives the weights. The residual is
// kept orthogonal to the columns, so its direction stays accurate as it
// vanishes.
#include "core/linear/nearest_point.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "core/base/status.h"
#include "core/linear/orthonormal.h"

namespace saddle {
namespace {

// Runs Wolfe's minor cycles: moves the corral's weights toward the
// least-squares weights, and drops each vertex whose weight reaches 0 on the
// way.
void RunMinorCycles(Orthonormal& basis, Combination& corral) {
  while (true) {
    Vector aim(basis.count());
    for (int i = 0; i < basis.count(); ++i) aim[i] = basis[i].back();
    basis.Solve(aim);
    Vector& weights = corral.weights;
    double step = 1;
    int leaving = -1;
    for (int i = 0; i < Size(aim); ++i) {
      if (aim[i] > 0 || weights[i] > step * (weights[i] - aim[i])) continue;
      step = weights[i] > 0 ? weights[i] / (weights[i] - aim[i]) : 0;
      leaving = i;
    }
    Combine(1 - step, weights, step, aim, weights);
    if (leaving < 0) return;
    basis.Remove(leaving);
    weights.erase(weights.begin() + leaving);
    corral.vertices.erase(corral.vertices.begin() + leaving);
  }
}

}  // namespace

double NearestPointBytes(int dimension) {
  return 28 * std::pow(std::min(dimension, kMaxNearestPointSize), 2);
}

Vector Combination::Point() const {
  Vector point(vertices.front().size());
  for (size_t i = 0; i < weights.size(); ++i)
    Axpy(weights[i], vertices[i], point);
  return point;
}

Combination NearestPoint(
    In target, double scale,
    absl::FunctionRef<bool(In cost, Out vertex)> cheapest) {
  const int n = Size(target);
  if (n > kMaxNearestPointSize) {
    throw Abort{Invalid(
        "set has ", n, " fractional elements, past the limit of ",
        kMaxNearestPointSize, " for Wolfe's algorithm. Use a smaller set.")};
  }
  Orthonormal basis(n + 1);
  Combination corral;
  Vector cost(n);
  Vector vertex(n);
  Vector column(n + 1);
  Vector residual(n + 1);
  Scale(-1, target, cost);
  double distance = kInfinity;
  // Rounding can make the distance stand still, but not for long.
  for (int stalls = 0; stalls < 10;) {
    CheckInterrupt();
    if (!cheapest(cost, vertex) && basis.count() > 0) break;
    Combine(1 / scale, vertex, -1 / scale, target, Out(column).first(n));
    column[n] = 1;
    const double length = std::sqrt(Dot(column, column));
    if (basis.count() > 0 && Dot(column, residual) <= 1e-13 * length * distance)
      break;
    const double rest = basis.Reduce(column);
    if (rest <= 1e-13 * length) break;
    basis.Append(column, rest);
    corral.vertices.push_back(vertex);
    corral.weights.push_back(0);
    RunMinorCycles(basis, corral);
    std::fill(residual.begin(), residual.end(), 0.0);
    residual[n] = 1;
    const double next = basis.Reduce(residual);
    stalls = next < distance ? 0 : stalls + 1;
    distance = std::min(distance, next);
    if (distance <= 1e-14) break;
    Scale(-1 / distance, In(residual).first(n), cost);
  }
  Scale(1 / Sum(corral.weights), corral.weights, corral.weights);
  return corral;
}

}  // namespace saddle
