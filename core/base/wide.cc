#include "core/base/wide.h"

#include <array>

namespace saddle {
namespace {

constexpr std::array<double, 14> InverseFactorials() {
  std::array<double, 14> terms{1};
  for (size_t i = 1; i < terms.size(); ++i) {
    terms[i] = terms[i - 1] / static_cast<double>(i);
  }
  return terms;
}

// Returns exp(x). It writes x = e·ln 2 + r with |r| <= 0.35, and sums Taylor's
// series for exp(r). ln 2 is split (Cody and Waite) so that e·kHigh is exact
// while |e| < 2^32.
[[gnu::always_inline]] inline Wide WideExp(double x) {
  constexpr double kRound = 0x1.8p52;
  constexpr double kHigh = 0x1.62e42p-1;
  constexpr double kLow = 0x1.fdf473de6af28p-22;
  constexpr std::array<double, 14> kTerms = InverseFactorials();
  const double e = (x * std::numbers::log2e + kRound) - kRound;
  const double r = (x - e * kHigh) - e * kLow;
  double sum = kTerms[13];
#pragma GCC unroll 13
  for (int i = 12; i >= 0; --i) sum = sum * r + kTerms[i];
  return {sum, e};
}

}  // namespace

SADDLE_VECTORIZED void Exp(In logs, double shift, Wide* out) {
  for (size_t i = 0; i < logs.size(); ++i) out[i] = WideExp(logs[i] - shift);
}

SADDLE_VECTORIZED void Exp(In logs, double shift, double* out) {
  for (size_t i = 0; i < logs.size(); ++i) {
    const double x = logs[i] - shift;
    out[i] = ToDouble(WideExp(x > -800 ? x : -800));
  }
}

}  // namespace saddle
