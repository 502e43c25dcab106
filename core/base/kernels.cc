#include "core/base/kernels.h"

#include <algorithm>
#include <array>
#include <cmath>

namespace saddle {

SADDLE_VECTORIZED double Dot(In a, In b) {
  double sum = 0;
#pragma omp simd reduction(+ : sum)
  for (size_t i = 0; i < a.size(); ++i) sum += a[i] * b[i];
  return sum;
}

SADDLE_VECTORIZED double Sum(In a) {
  double sum = 0;
#pragma omp simd reduction(+ : sum)
  for (size_t i = 0; i < a.size(); ++i) sum += a[i];
  return sum;
}

SADDLE_VECTORIZED double AbsSum(In a) {
  double sum = 0;
#pragma omp simd reduction(+ : sum)
  for (size_t i = 0; i < a.size(); ++i) sum += std::abs(a[i]);
  return sum;
}

SADDLE_VECTORIZED Interval RangeOf(In a) {
  double low = kInfinity;
  double high = -kInfinity;
#pragma omp simd reduction(min : low) reduction(max : high)
  for (size_t i = 0; i < a.size(); ++i) {
    low = a[i] < low ? a[i] : low;
    high = a[i] > high ? a[i] : high;
  }
  return {low, high};
}

double MaxAbs(In a) {
  const Interval range = RangeOf(a);
  return std::max({0.0, -range.low, range.high});
}

SADDLE_VECTORIZED double SquaredDistance(In a, In b) {
  double sum = 0;
#pragma omp simd reduction(+ : sum)
  for (size_t i = 0; i < a.size(); ++i) sum += (a[i] - b[i]) * (a[i] - b[i]);
  return sum;
}

SADDLE_VECTORIZED double DotOfChanges(In a0, In a1, In b0, In b1) {
  double sum = 0;
#pragma omp simd reduction(+ : sum)
  for (size_t i = 0; i < a0.size(); ++i)
    sum += (a1[i] - a0[i]) * (b1[i] - b0[i]);
  return sum;
}

SADDLE_VECTORIZED void FlushTiny(Out a) {
  const double tiny = 1e-30 * MaxAbs(a);
  for (double& value : a) value = std::abs(value) < tiny ? 0 : value;
}

void Copy(In from, Out to) { std::copy(from.begin(), from.end(), to.begin()); }

std::vector<double> Negated(In a) {
  std::vector<double> result(a.size());
  Scale(-1, a, result);
  return result;
}

SADDLE_VECTORIZED void Axpy(double a, In x, Out y) {
#pragma omp simd
  for (size_t i = 0; i < x.size(); ++i) y[i] += a * x[i];
}

SADDLE_VECTORIZED void Combine(double a, In x, double b, In y, Out out) {
#pragma omp simd
  for (size_t i = 0; i < x.size(); ++i) out[i] = a * x[i] + b * y[i];
}

SADDLE_VECTORIZED void Scale(double a, In x, Out out) {
#pragma omp simd
  for (size_t i = 0; i < x.size(); ++i) out[i] = a * x[i];
}

SADDLE_VECTORIZED void WeightedRowSum(const double* rows, size_t stride,
                                      In weights, Out out) {
  const size_t n = out.size();
  std::fill(out.begin(), out.end(), 0.0);
  // Four rows at a time, so that `out` is read and written a quarter as often.
  std::array<const double*, 4> r{};
  std::array<double, 4> w{};
  size_t held = 0;
  for (size_t i = 0; i < weights.size(); ++i) {
    r[held] = rows + i * stride;
    w[held] = weights[i];
    held += weights[i] != 0 ? 1 : 0;
    if (held < 4) continue;
    held = 0;
#pragma omp simd
    for (size_t j = 0; j < n; ++j) {
      out[j] +=
          w[0] * r[0][j] + w[1] * r[1][j] + w[2] * r[2][j] + w[3] * r[3][j];
    }
  }
  for (size_t i = 0; i < held; ++i) Axpy(w[i], In(r[i], n), out);
}

}  // namespace saddle
