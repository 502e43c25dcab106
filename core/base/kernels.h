// Vector kernels. Each is compiled for several instruction sets, and the best
// that the processor has is chosen when the program loads.
#ifndef CORE_BASE_KERNELS_H_
#define CORE_BASE_KERNELS_H_

#include <cstddef>
#include <limits>
#include <span>
#include <vector>

// Marks a function to be compiled for several instruction sets. Such a function
// must not throw. The mark does nothing under sanitizers, which cannot run the
// code that chooses among the versions.
#if defined(__x86_64__) && !defined(__clang__) && \
    !defined(__SANITIZE_ADDRESS__) && !defined(__SANITIZE_THREAD__)
#define SADDLE_VECTORIZED \
  __attribute__((target_clones("arch=x86-64-v4", "arch=x86-64-v3", "default")))
#else
#define SADDLE_VECTORIZED
#endif

namespace saddle {

// In is a vector that a function reads, and Out is one that it writes.
using In = std::span<const double>;
using Out = std::span<double>;

inline constexpr double kInfinity = std::numeric_limits<double>::infinity();

template <class Container>
int Size(const Container& container) {
  return static_cast<int>(container.size());
}

struct Interval {
  double low;
  double high;
};

double Dot(In a, In b);
double Sum(In a);
double AbsSum(In a);
double MaxAbs(In a);
// Returns the least and the largest entry. If `a` is empty, low is above high.
Interval RangeOf(In a);
double SquaredDistance(In a, In b);
// Returns the dot product of a1 - a0 and b1 - b0.
double DotOfChanges(In a0, In a1, In b0, In b1);
void Copy(In from, Out to);
std::vector<double> Negated(In a);
// Sets to 0 the entries that are under 1e-30 times the largest in magnitude, so
// that matrix products can skip them.
void FlushTiny(Out a);
// y += a·x.
void Axpy(double a, In x, Out y);
// out = a·x + b·y. `out` may be x or y.
void Combine(double a, In x, double b, In y, Out out);
// out = a·x. `out` may be x.
void Scale(double a, In x, Out out);
// out = Σ_i weights[i]·(row i of `rows`), skipping zero weights. Rows are
// `stride` entries apart, or else out.size().
void WeightedRowSum(const double* rows, size_t stride, In weights, Out out);
inline void WeightedRowSum(const double* rows, In weights, Out out) {
  WeightedRowSum(rows, out.size(), weights, out);
}

}  // namespace saddle

#endif  // CORE_BASE_KERNELS_H_
