#include "core/linear/orthonormal.h"

#include <cmath>

namespace saddle {
namespace {

SADDLE_VECTORIZED void Rotate(double c, double s, double* a, double* b, int n) {
#pragma omp simd
  for (int i = 0; i < n; ++i) {
    const double first = c * a[i] + s * b[i];
    b[i] = c * b[i] - s * a[i];
    a[i] = first;
  }
}

}  // namespace

void Orthonormal::Clear() {
  q_.clear();
  r_.clear();
}

double Orthonormal::Reduce(Out v) {
  coefficients_.assign(count(), 0);
  double length = std::sqrt(Dot(v, v));
  for (int pass = 0; pass < 2; ++pass) {
    for (int i = 0; i < count(); ++i) {
      const double part = Dot((*this)[i], v);
      Axpy(-part, (*this)[i], v);
      coefficients_[i] += part;
    }
    meter_.Add(size_t{1} * count() * dimension_);
    const double before = std::exchange(length, std::sqrt(Dot(v, v)));
    if (length > before / 8) break;
  }
  return length;
}

void Orthonormal::Append(In rest, double length) {
  for (const double value : rest) q_.push_back(value / length);
  r_.emplace_back(coefficients_).push_back(length);
}

void Orthonormal::Remove(int i) {
  r_.erase(r_.begin() + i);
  for (int j = i; j < count(); ++j) {
    const double length = std::hypot(r_[j][j], r_[j][j + 1]);
    const double c = r_[j][j] / length;
    const double s = r_[j][j + 1] / length;
    for (int k = j; k < count(); ++k) {
      const double first = c * r_[k][j] + s * r_[k][j + 1];
      r_[k][j + 1] = c * r_[k][j + 1] - s * r_[k][j];
      r_[k][j] = first;
    }
    r_[j].pop_back();
    double* row = &q_[size_t{1} * j * dimension_];
    Rotate(c, s, row, row + dimension_, dimension_);
  }
  q_.resize(q_.size() - dimension_);
}

void Orthonormal::Solve(Out coefficients) const {
  for (int j = count() - 1; j >= 0; --j) {
    coefficients[j] /= r_[j][j];
    Axpy(-coefficients[j], In(r_[j]).first(j), coefficients);
  }
}

}  // namespace saddle
