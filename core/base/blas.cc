#include "core/base/blas.h"

#include <cblas.h>

#include <algorithm>

#include "core/base/abort.h"

namespace saddle {
namespace {

// Saddle shares out the cores itself.
void UseOneThread() {
  [[maybe_unused]] static const bool done = (openblas_set_num_threads(1), true);
}

CBLAS_TRANSPOSE Flag(Op op) {
  return op == Op::kAsIs ? CblasNoTrans : CblasTrans;
}

int Stride(View<double> a) { return std::max(1, static_cast<int>(a.stride)); }

// How many columns, each of `work` multiplications, take about 50 ms.
int PanelWidth(double work) {
  return static_cast<int>(std::clamp(1e9 / (work + 1), 32.0, 1e9));
}

}  // namespace

void AddProduct(double alpha, View<double> a, Op op_a, View<double> b, Op op_b,
                View<double> c) {
  UseOneThread();
  const int depth = op_a == Op::kAsIs ? a.cols : a.rows;
  if (depth == 0 || c.rows == 0) return;
  const int panel = PanelWidth(1.0 * c.rows * depth);
  for (int j = 0; j < c.cols; j += panel) {
    if (1.0 * c.rows * c.cols * depth > 1e6) CheckInterrupt();
    cblas_dgemm(CblasColMajor, Flag(op_a), Flag(op_b), c.rows,
                std::min(panel, c.cols - j), depth, alpha, a.data, Stride(a),
                op_b == Op::kAsIs ? &b(0, j) : &b(j, 0), Stride(b), 1, &c(0, j),
                Stride(c));
  }
}

}  // namespace saddle
