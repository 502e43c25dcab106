#include "core/counting/panel_kernels.h"

#include <algorithm>

#include "core/base/abort.h"

namespace saddle {
namespace {

// Adds a·x to y, where x's entries are `step` apart.
template <class T>
[[gnu::always_inline]] inline void AddColumns(View<T> a, const T* x,
                                              ptrdiff_t step, T* y) {
  int k = 0;
  for (; k + 1 < a.cols; k += 2) {
    const T* first = &a(0, k);
    const T* second = &a(0, k + 1);
    const T x0 = x[k * step];
    const T x1 = x[(k + 1) * step];
#pragma GCC ivdep
    for (int i = 0; i < a.rows; ++i) y[i] += first[i] * x0 + second[i] * x1;
  }
  if (k < a.cols) {
    const T* last = &a(0, k);
    const T x0 = x[k * step];
#pragma GCC ivdep
    for (int i = 0; i < a.rows; ++i) y[i] += last[i] * x0;
  }
}

SADDLE_VECTORIZED void AddToColumn(View<double> a, const double* x,
                                   ptrdiff_t step, double* y) {
  AddColumns(a, x, step, y);
}
SADDLE_VECTORIZED void AddToColumn(View<Wide> a, const Wide* x, ptrdiff_t step,
                                   Wide* y) {
  AddColumns(a, x, step, y);
}

template <class T>
void AccumulateByColumns(View<T> a, View<T> b, Op op_b, View<T> c) {
  if (a.cols == 0 || a.rows == 0) return;
  WorkMeter meter;
  for (int j = 0; j < c.cols; ++j) {
    meter.Add(size_t{1} * a.rows * a.cols);
    if (op_b == Op::kAsIs) {
      AddToColumn(a, &b(0, j), 1, &c(0, j));
    } else {
      AddToColumn(a, &b(j, 0), b.stride, &c(0, j));
    }
  }
}

// Returns Σ term(i). It finds the largest exponent first, so that each term is
// rescaled only once.
template <class Term>
[[gnu::always_inline]] inline Wide WideSum(int n, Term term) {
  double top = Wide{}.exponent;
#pragma omp simd reduction(max : top)
  for (int i = 0; i < n; ++i) {
    const double exponent = term(i).exponent;
    top = exponent > top ? exponent : top;
  }
  double sum = 0;
#pragma omp simd reduction(+ : sum)
  for (int i = 0; i < n; ++i)
    sum += term(i).mantissa * PowerOfTwo(term(i).exponent - top);
  return {sum, top};
}

}  // namespace

void Accumulate(View<double> a, View<double> b, Op op_b, View<double> c) {
  if (c.cols >= 4 && 1.0 * c.rows * c.cols * a.cols > 4000) {
    AddProduct(1, a, Op::kAsIs, b, op_b, c);
  } else {
    AccumulateByColumns(a, b, op_b, c);
  }
}

void Accumulate(View<Wide> a, View<Wide> b, Op op_b, View<Wide> c) {
  AccumulateByColumns(a, b, op_b, c);
}

double Inner(const double* a, const double* b, int n) {
  return Dot(In(a, n), In(b, n));
}

SADDLE_VECTORIZED Wide Inner(const Wide* a, const Wide* b, int n) {
  return WideSum(n, [=](int i) { return a[i] * b[i]; });
}

double Shares(double* weights, int n, double* shares) {
  const double total = Sum(In(weights, n));
  Scale(1 / total, In(weights, n), Out(shares, n));
  return total;
}

SADDLE_VECTORIZED Wide Shares(Wide* weights, int n, Wide* shares) {
  for (int i = 0; i < n; ++i) weights[i] = Normalized(weights[i]);
  const Wide total = Normalized(WideSum(n, [=](int i) { return weights[i]; }));
  const Wide inverse = Reciprocal(total);
  for (int i = 0; i < n; ++i) shares[i] = weights[i] * inverse;
  return total;
}

SADDLE_VECTORIZED void AddToEach(double term, double* a, int n) {
  for (int i = 0; i < n; ++i) a[i] += term;
}

SADDLE_VECTORIZED void AddToEach(Wide term, Wide* a, int n) {
  for (int i = 0; i < n; ++i) a[i] = Normalized(a[i] + term);
}

}  // namespace saddle
