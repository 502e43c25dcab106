#include "core/linear/blas.h"

#include <cblas.h>
#include <sys/mman.h>

#include <algorithm>
#include <cstdlib>
#include <mutex>
#include <new>
#include <string_view>

#include "core/base/abort.h"

// NOLINTBEGIN(readability-identifier-naming): LAPACK's names.
extern "C" {
// OpenBLAS has these if it chooses its kernels as it loads.
[[gnu::weak]] void gotoblas_dynamic_init();
[[gnu::weak]] void gotoblas_dynamic_quit();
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

// Returns how many columns, each of `work` multiplications, take about 50 ms.
int PanelWidth(double work) {
  return static_cast<int>(std::clamp(1e9 / (work + 1), 32.0, 1e9));
}

// OpenBLAS checks the processor's features before it takes its newer kernels.
// For the older ones it goes by the model number, and a virtual processor, such
// as QEMU's default, may lack instructions that its model had.
void ChooseKernelsByFeatures() {
#ifdef __x86_64__
  if (gotoblas_dynamic_init == nullptr ||
      std::getenv("OPENBLAS_CORETYPE") != nullptr)
    return;
  for (const std::string_view checked :
       {"Haswell", "Zen", "SkylakeX", "Cooperlake", "SapphireRapids"}) {
    if (checked == openblas_get_corename()) return;
  }
  const char* kernels = "Prescott";
  if (__builtin_cpu_supports("sse4.2")) kernels = "Nehalem";
  if (__builtin_cpu_supports("avx")) kernels = "Sandybridge";
  if (__builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma")) {
    const bool wide = __builtin_cpu_supports("avx512vl") &&
                      __builtin_cpu_supports("avx512bw") &&
                      __builtin_cpu_supports("avx512dq");
    kernels = wide ? "SkylakeX" : "Haswell";
  }
  // This environment variable is the only way to tell OpenBLAS which kernels to
  // use.
  setenv("OPENBLAS_CORETYPE", kernels, 1);
  gotoblas_dynamic_quit();
  gotoblas_dynamic_init();
  unsetenv("OPENBLAS_CORETYPE");
#endif
}

// OpenBLAS maps a buffer for each thread that calls it. If there is no room for
// one, it tries for ever. Two threads must not count on the same room, so each
// makes a first call before the next looks.
void RequireRoomForBuffer() {
  static std::mutex mutex;
  const std::lock_guard lock(mutex);
  constexpr size_t kBufferBytes = size_t{129} << 20;
  void* room = mmap(nullptr, kBufferBytes, PROT_READ | PROT_WRITE,
                    MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
  if (room == MAP_FAILED) throw std::bad_alloc();
  munmap(room, kBufferBytes);
  const double entry = 1;
  double square = 0;
  cblas_dsyrk(CblasColMajor, CblasLower, CblasNoTrans, 1, 1, 1, &entry, 1, 0,
              &square, 1);
}

void BeforeBlasCall() {
  SetUpBlas();
  [[maybe_unused]] thread_local const bool has_room =
      (RequireRoomForBuffer(), true);
}

}  // namespace

void SetUpBlas() {
  [[maybe_unused]] static const bool done =
      (openblas_set_num_threads(1), ChooseKernelsByFeatures(), true);
}

void AddProduct(double alpha, View<double> a, Op op_a, View<double> b, Op op_b,
                View<double> c) {
  BeforeBlasCall();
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
  BeforeBlasCall();
  if (a.cols == 0 || c.rows == 0) return;
  CountMultiplications(1.0 * c.rows * c.rows * a.cols / 2);
  cblas_dsyrk(CblasColMajor, CblasLower, CblasNoTrans, c.rows, a.cols, alpha,
              a.data, Stride(a), 1, c.data, Stride(c));
}

bool Cholesky(View<double> a) {
  BeforeBlasCall();
  CheckInterrupt();
  const int stride = Stride(a);
  int info = 0;
  CountMultiplications(1.0 * a.rows * a.rows * a.rows / 4);
  dpotrf_("L", &a.rows, a.data, &stride, &info, 1);
  return info == 0;
}

View<double> SemidefiniteFactor(View<double> a, double tolerance,
                                std::vector<double>& storage) {
  BeforeBlasCall();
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
  BeforeBlasCall();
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
