#include "core/linear/blas.h"

#include <cblas.h>

#include <algorithm>

#include "core/base/abort.h"

// NOLINTBEGIN(readability-identifier-naming): LAPACK's names.
extern "C" {
[[gnu::weak]] int blas_thread_shutdown_();
void dpotrf_(const char* triangle, const int* n, double* a, const int* stride,
             int* info, size_t triangle_length);
void dpstrf_(const char* triangle, const int* n, double* a, const int* stride,
             int* pivots, int* rank, const double* tolerance, double* work,
             int* info, size_t triangle_length);
}
// NOLINTEND(readability-identifier-naming)

namespace saddle {
namespace {

CBLAS_TRANSPOSE Flag(Op op) {
  return op == Op::kAsIs ? CblasNoTrans : CblasTrans;
}

int Stride(View<double> a) { return std::max(1, static_cast<int>(a.stride)); }

// One core does about this many multiplications in a unit of work.
constexpr double kMultiplicationsPerUnit = 20;

void CountMultiplications(double count) {
  CountWork(count / kMultiplicationsPerUnit);
}

// How many columns, each of `work` multiplications, take about 50 ms.
int PanelWidth(double work) {
  return static_cast<int>(std::clamp(1e9 / (work + 1), 32.0, 1e9));
}

}  // namespace

void UseOneBlasThread() {
  [[maybe_unused]] static const bool done = (openblas_set_num_threads(1), true);
}

void EndBlasThreads() {
  UseOneBlasThread();
  if (blas_thread_shutdown_ != nullptr) blas_thread_shutdown_();
}

void AddProduct(double alpha, View<double> a, Op op_a, View<double> b, Op op_b,
                View<double> c) {
  UseOneBlasThread();
  const int depth = op_a == Op::kAsIs ? a.cols : a.rows;
  if (depth == 0 || c.rows == 0) return;
  CountMultiplications(1.0 * c.rows * c.cols * depth);
  const int panel = PanelWidth(1.0 * c.rows * depth);
  for (int j = 0; j < c.cols; j += panel) {
    if (1.0 * c.rows * c.cols * depth > 1e6) CheckInterrupt();
    cblas_dgemm(CblasColMajor, Flag(op_a), Flag(op_b), c.rows,
                std::min(panel, c.cols - j), depth, alpha, a.data, Stride(a),
                op_b == Op::kAsIs ? &b(0, j) : &b(j, 0), Stride(b), 1, &c(0, j),
                Stride(c));
  }
}

void AddGram(View<double> a, Op op, View<double> c) {
  const bool transposed = op == Op::kTransposed;
  const auto lines = [&](int first, int count) {
    return transposed ? a.Part(0, first, a.rows, count)
                      : a.Part(first, 0, count, a.cols);
  };
  const int panel = std::clamp(c.rows / 4, 48, 256);
  for (int j = 0; j < c.rows; j += panel) {
    const int width = std::min(panel, c.rows - j);
    AddProduct(1, lines(j, c.rows - j), op, lines(j, width),
               transposed ? Op::kAsIs : Op::kTransposed,
               c.Part(j, j, c.rows - j, width));
  }
}

void AddLowerGram(double alpha, View<double> a, View<double> c) {
  UseOneBlasThread();
  if (a.cols == 0 || c.rows == 0) return;
  CountMultiplications(1.0 * c.rows * c.rows * a.cols / 2);
  cblas_dsyrk(CblasColMajor, CblasLower, CblasNoTrans, c.rows, a.cols, alpha,
              a.data, Stride(a), 1, c.data, Stride(c));
}

bool Cholesky(View<double> a) {
  UseOneBlasThread();
  CheckInterrupt();
  const int stride = Stride(a);
  int info = 0;
  CountMultiplications(1.0 * a.rows * a.rows * a.rows / 4);
  dpotrf_("L", &a.rows, a.data, &stride, &info, 1);
  return info == 0;
}

View<double> SemidefiniteFactor(View<double> a, double tolerance,
                                std::vector<double>& storage) {
  UseOneBlasThread();
  CheckInterrupt();
  const int stride = Stride(a);
  std::vector<int> pivots(a.rows);
  std::vector<double> work(size_t{2} * a.rows);
  int rank = 0;
  int info = 0;
  CountMultiplications(1.0 * a.rows * a.rows * a.rows / 2);
  dpstrf_("L", &a.rows, a.data, &stride, pivots.data(), &rank, &tolerance,
          work.data(), &info, 1);
  const View<double> factor = Zeros(storage, a.rows, rank);
  for (int j = 0; j < rank; ++j) {
    for (int i = j; i < a.rows; ++i) factor(pivots[i] - 1, j) = a(i, j);
  }
  return factor;
}

void SolveLower(View<double> lower, Op op, View<double> b) {
  UseOneBlasThread();
  if (b.rows == 0) return;
  CountMultiplications(1.0 * b.rows * b.rows * (b.cols + 4) / 2);
  if (b.cols == 1) {
    cblas_dtrsv(CblasColMajor, CblasLower, Flag(op), CblasNonUnit, b.rows,
                lower.data, Stride(lower), b.data, 1);
    return;
  }
  const int panel = PanelWidth(1.0 * b.rows * b.rows);
  for (int j = 0; j < b.cols; j += panel) {
    CheckInterrupt();
    cblas_dtrsm(CblasColMajor, CblasLeft, CblasLower, Flag(op), CblasNonUnit,
                b.rows, std::min(panel, b.cols - j), 1, lower.data,
                Stride(lower), &b(0, j), Stride(b));
  }
}

}  // namespace saddle
