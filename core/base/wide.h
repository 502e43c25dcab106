// A number with an exponent of its own. Weights under MWU spread far past the
// range of a double, and logarithms would cost an exp for every addition.
#ifndef CORE_BASE_WIDE_H_
#define CORE_BASE_WIDE_H_

#include <bit>
#include <cmath>
#include <cstdint>
#include <numbers>

#include "core/base/kernels.h"

namespace saddle {

// Stands for mantissa·2^exponent, where the exponent is an integer. Arithmetic
// does not renormalise: call Normalized() before mantissas drift by 2^±200.
struct Wide {
  double mantissa = 0;
  double exponent = -1e100;
};

// Exp() is accurate to rounding for logarithms up to this size.
inline constexpr double kMaxWideLog = 2e9;

// Returns 2^e for an integer e <= 1023, or 2^floor if e is below `floor`. It
// has no branches, so loops over it vectorise.
inline double PowerOfTwo(double e, double floor = -600) {
  const double biased = (e > floor ? e : floor) + (0x1p52 + 1023);
  return std::bit_cast<double>(std::bit_cast<uint64_t>(biased) << 52);
}

inline Wide operator*(Wide a, Wide b) {
  return {a.mantissa * b.mantissa, a.exponent + b.exponent};
}
inline Wide operator*(double a, Wide b) { return {a * b.mantissa, b.exponent}; }
inline Wide operator+(Wide a, Wide b) {
  const double e = a.exponent > b.exponent ? a.exponent : b.exponent;
  return {a.mantissa * PowerOfTwo(a.exponent - e) +
              b.mantissa * PowerOfTwo(b.exponent - e),
          e};
}
inline Wide& operator+=(Wide& a, Wide b) { return a = a + b; }

// Returns the same number with its mantissa in [1, 2), or zero. Requires a >=
// 0.
inline Wide Normalized(Wide a) {
  const auto bits = std::bit_cast<uint64_t>(a.mantissa);
  const double shift =
      std::bit_cast<double>((bits >> 52) | std::bit_cast<uint64_t>(0x1p52)) -
      (0x1p52 + 1023);
  const double mantissa = std::bit_cast<double>(
      (bits & ((uint64_t{1} << 52) - 1)) | std::bit_cast<uint64_t>(1.0));
  const bool zero = a.mantissa == 0;
  return {zero ? 0 : mantissa, zero ? -1e100 : a.exponent + shift};
}
inline double Normalized(double a) { return a; }

inline Wide Reciprocal(Wide a) { return {1 / a.mantissa, -a.exponent}; }
inline double Reciprocal(double a) { return 1 / a; }

// Converts a number below 2^1023 to a double. Returns zero if it is under about
// 2^-1022.
inline double ToDouble(Wide a) {
  return a.mantissa * PowerOfTwo(a.exponent, -1023);
}
inline double ToDouble(double a) { return a; }

inline double Log(Wide a) {
  return std::log(a.mantissa) + a.exponent * std::numbers::ln2;
}
inline double Log(double a) { return std::log(a); }

// Sets out[i] = exp(logs[i] - shift). For Wide results, the differences may be
// up to kMaxWideLog in magnitude. For doubles they must be at most 700, and may
// be as low as you like.
void Exp(In logs, double shift, Wide* out);
void Exp(In logs, double shift, double* out);

}  // namespace saddle

#endif  // CORE_BASE_WIDE_H_
