// Dense kernels of elimination, for doubles and for Wide numbers alike.
#ifndef CORE_COUNTING_PANEL_KERNELS_H_
#define CORE_COUNTING_PANEL_KERNELS_H_

#include "core/base/wide.h"
#include "core/linear/blas.h"

namespace saddle {

// c += a·op(b).
void Accumulate(View<double> a, View<double> b, Op op_b, View<double> c);
void Accumulate(View<Wide> a, View<Wide> b, Op op_b, View<Wide> c);

// Returns Σ a[i]·b[i].
double Inner(const double* a, const double* b, int n);
Wide Inner(const Wide* a, const Wide* b, int n);

// Writes shares[i] = weights[i] / Σ weights, and returns the sum. Normalises
// the weights on the way.
double Shares(double* weights, int n, double* shares);
Wide Shares(Wide* weights, int n, Wide* shares);

// a[i] = Normalized(a[i] + term).
void AddToEach(double term, double* a, int n);
void AddToEach(Wide term, Wide* a, int n);

}  // namespace saddle

#endif  // CORE_COUNTING_PANEL_KERNELS_H_
