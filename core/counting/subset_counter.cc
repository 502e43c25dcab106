#include "core/counting/subset_counter.h"

#include <algorithm>
#include <cmath>
#include <complex>
#include <functional>
#include <numbers>

#include "core/base/wide.h"

namespace saddle {
namespace {

using Complex = std::complex<double>;

SADDLE_VECTORIZED void NegativeMagnitudes(In logs, double threshold,
                                          double tilt, Out out) {
  for (size_t i = 0; i < logs.size(); ++i)
    out[i] = -std::abs(logs[i] - threshold + tilt);
}

// Writes each coin's chance of heads and of tails. On entry, `tails` holds
// exp(-|log-odds|).
SADDLE_VECTORIZED void Logistic(In logs, double threshold, double tilt,
                                Out heads, Out tails) {
  for (size_t i = 0; i < logs.size(); ++i) {
    const double likely = 1 / (1 + tails[i]);
    const double unlikely = tails[i] * likely;
    const bool favoured = logs[i] - threshold + tilt > 0;
    heads[i] = favoured ? likely : unlikely;
    tails[i] = favoured ? unlikely : likely;
  }
}

// sums[i] += Re(factor / (tails[i] + heads[i]·z)).
SADDLE_VECTORIZED void AddQuotients(Complex factor, Complex z, In heads,
                                    In tails, Out sums) {
  for (size_t i = 0; i < sums.size(); ++i) {
    const double re = tails[i] + heads[i] * z.real();
    const double im = heads[i] * z.imag();
    sums[i] += (factor.real() * re + factor.imag() * im) / (re * re + im * im);
  }
}

// Returns Π (tails[i] + heads[i]·z).
Complex Characteristic(Complex z, In heads, In tails) {
  double re = 1;
  double im = 0;
  for (size_t i = 0; i < heads.size(); ++i) {
    const double a = tails[i] + heads[i] * z.real();
    const double b = heads[i] * z.imag();
    const double next = re * a - im * b;
    im = re * b + im * a;
    re = next;
  }
  return {re, im};
}

// Fills `out` and returns true if there is only one subset.
bool IsForced(int k, Out out) {
  if (k > 0 && k < Size(out)) return false;
  std::fill(out.begin(), out.end(), k > 0 ? 1 : 0);
  return true;
}

// Writes exp(logs) divided by its sum, and returns the logarithm of that sum.
double Softmax(In logs, Out out) {
  const double top = RangeOf(logs).high;
  Exp(logs, top, out.data());
  const double total = Sum(out);
  Scale(1 / total, out, out);
  return top + std::log(total);
}

// Moves each point[i] in proportion to its variance, so that the sum is k.
void SettleSum(int k, Out point) {
  long double excess = -k;
  double variance = 0;
  for (const double p : point) {
    excess += p;
    variance += p * (1 - p);
  }
  if (std::abs(excess) >= variance) return;
  const auto step = static_cast<double>(excess / variance);
  for (double& p : point) p -= step * p * (1 - p);
}

}  // namespace

void SubsetCounter::Tilt(In log_weights, int k) {
  const size_t n = log_weights.size();
  heads_.resize(n);
  tails_.resize(n);
  scratch_.assign(log_weights.begin(), log_weights.end());
  const auto kth = scratch_.begin() + k - 1;
  std::nth_element(scratch_.begin(), kth, scratch_.end(), std::greater());
  threshold_ = *kth;
  const double gap = threshold_ - *std::max_element(kth + 1, scratch_.end());
  // Newton's method on the expected count, kept inside a bracket.
  Interval bracket{-40, std::min(gap, 100.0) + 40};
  tilt_ = std::min(gap / 2, 70.0);
  for (int step = 0;; ++step) {
    meter_.Add(10 * n);
    NegativeMagnitudes(log_weights, threshold_, tilt_, scratch_);
    Exp(scratch_, 0, tails_.data());
    Logistic(log_weights, threshold_, tilt_, heads_, tails_);
    variance_ = Dot(heads_, tails_);
    const double excess = Sum(heads_) - k;
    if (std::abs(excess) <= 1e-8 * variance_ + 1e-15 * k || step == 100) return;
    (excess > 0 ? bracket.high : bracket.low) = tilt_;
    tilt_ -= excess / variance_;
    if (!(tilt_ > bracket.low && tilt_ < bracket.high))
      tilt_ = (bracket.low + bracket.high) / 2;
  }
}

double SubsetCounter::Marginals(In log_weights, int k, Out marginals) {
  if (IsForced(k, marginals)) return k > 0 ? Sum(log_weights) : 0;
  if (k == 1) return Softmax(log_weights, marginals);
  Tilt(log_weights, k);
  // By Bernstein's inequality the count is within `nodes` of k but for 1e-18,
  // which bounds the aliasing. An odd number avoids z = -1, where a factor can
  // vanish. The characteristic function is at most exp(-variance·(1 - cos t)).
  const int n = Size(log_weights);
  const int64_t nodes =
      std::min(n + 1, 15 + static_cast<int>(std::sqrt(196 + 84 * variance_))) |
      1;
  const double spacing = 2 * std::numbers::pi / static_cast<double>(nodes);
  const auto root = [&](int64_t j) {
    return std::polar(1.0, spacing * static_cast<double>(j % nodes));
  };
  double total = 1;
  std::fill(marginals.begin(), marginals.end(), 1.0);
  for (int64_t j = 1; 2 * j < nodes && variance_ * (1 - root(j).real()) < 45;
       ++j) {
    meter_.Add(size_t{10} * n);
    const Complex z = root(j);
    const Complex term =
        2.0 * Characteristic(z, heads_, tails_) * std::conj(root(j * k));
    total += term.real();
    AddQuotients(term * z, z, heads_, tails_, marginals);
  }
  long double log_partition = std::log(total / static_cast<double>(nodes));
  int favoured = 0;
  for (int i = 0; i < n; ++i) {
    marginals[i] = std::clamp(marginals[i] * heads_[i] / total, 0.0, 1.0);
    log_partition -= std::log(std::max(heads_[i], tails_[i]));
    if (log_weights[i] - threshold_ + tilt_ <= 0) continue;
    log_partition += log_weights[i];
    ++favoured;
  }
  SettleSum(k, marginals);
  return static_cast<double>(
      log_partition +
      (k - favoured) * (static_cast<long double>(threshold_) - tilt_));
}

void SubsetCounter::Sample(In log_weights, int k, Random& random, Out vertex) {
  if (IsForced(k, vertex)) return;
  Tilt(log_weights, k);
  do {
    meter_.Add(10 * vertex.size());
    for (size_t i = 0; i < vertex.size(); ++i)
      vertex[i] = random.Uniform() < heads_[i] ? 1 : 0;
  } while (Sum(vertex) != k);
}

void SubsetCounter::Coins(In log_weights, int k, Out heads) {
  if (IsForced(k, heads)) return;
  if (k == 1) {
    Softmax(log_weights, heads);
    return;
  }
  Tilt(log_weights, k);
  Copy(heads_, heads);
  SettleSum(k, heads);
}

}  // namespace saddle
