#include "core/linear/coarse_rows.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <limits>

#include "core/base/abort.h"
#include "core/base/parallel.h"
#include "core/base/work.h"

namespace saddle {
namespace {

// An entry is at most this many steps from its column's center, which leaves
// room for rounding in 16 bits.
constexpr double kMostSteps = 32'760;
// One step in the upper half of a word adds this much to the word's value.
constexpr double kWordPerStep = 65'536;
constexpr int kCoarseGroup = 8;
constexpr double kCoarseEntryWork = kDenseEntryWork / 4;

// Writes weights / norm as floats. A share under kLeastShare becomes 0, since
// it could be subnormal in a product, and so slow. Dropping it errs by far less
// than one rounding of the sum does.
SADDLE_VECTORIZED void ToShares(In weights, double norm, float* shares) {
  constexpr double kLeastShare = 1e-30;
  for (size_t i = 0; i < weights.size(); ++i) {
    const double share = weights[i] / norm;
    shares[i] = static_cast<float>(std::abs(share) < kLeastShare ? 0 : share);
  }
}

// Adds up weighted rows of n words into 2n sums. A word is read as it stands
// for its upper half, and shifted for its lower half. That is nearly twice as
// quick as widening 16-bit numbers.
SADDLE_VECTORIZED void SumWords(const int32_t* rows, size_t n,
                                std::span<const float> shares, float* sums) {
  std::fill_n(sums, 2 * n, 0.0F);
  for (size_t next = 0; next < shares.size();) {
    // A short group is filled up with the first row, at no weight.
    std::array<const int32_t*, kCoarseGroup> r{};
    r.fill(rows);
    std::array<float, kCoarseGroup> w{};
    int held = 0;
    for (; next < shares.size() && held < kCoarseGroup; ++next) {
      if (shares[next] == 0) continue;
      r[held] = rows + next * n;
      w[held++] = shares[next];
    }
    if (held == 0) return;
#pragma omp simd
    for (size_t j = 0; j < n; ++j) {
      float upper = 0;
      float lower = 0;
#pragma GCC unroll 8
      for (int k = 0; k < kCoarseGroup; ++k) {
        upper += w[k] * static_cast<float>(r[k][j]);
        lower += w[k] * static_cast<float>(r[k][j] << 16);
      }
      sums[j] += upper;
      sums[n + j] += lower;
    }
  }
}

SADDLE_VECTORIZED void AddFloats(const float* terms, Out sums) {
  for (size_t j = 0; j < sums.size(); ++j) sums[j] += terms[j];
}

}  // namespace

CoarseRows::CoarseRows(const DenseRows& matrix)
    : rows_(matrix.rows()),
      words_per_row_((matrix.cols() + 1) / 2),
      pieces_(std::clamp(rows_ / kLeastPieceRows, 1,
                         PiecesFor(kCoarseEntryWork * rows_ * matrix.cols()))),
      centers_(matrix.cols()),
      steps_(matrix.cols()),
      words_(words_per_row_ * rows_),
      shares_(rows_),
      sums_(2 * words_per_row_ * pieces_) {
  const size_t cols = matrix.cols();
  std::vector<double> low(cols, kInfinity);
  std::vector<double> high(cols, -kInfinity);
  for (int i = 0; i < rows_; ++i) {
    const In row = matrix[i];
    for (size_t j = 0; j < cols; ++j) {
      low[j] = std::min(low[j], row[j]);
      high[j] = std::max(high[j], row[j]);
    }
  }
  for (size_t j = 0; j < cols; ++j) {
    centers_[j] = (low[j] + high[j]) / 2;
    const double reach = std::max(high[j] - centers_[j], centers_[j] - low[j]);
    steps_[j] =
        std::max(reach / kMostSteps, std::numeric_limits<double>::min());
  }
  for (int i = 0; i < rows_; ++i) {
    CheckInterrupt();
    const In row = matrix[i];
    const auto in_steps = [&](size_t j) {
      return j < cols ? (row[j] - centers_[j]) / steps_[j] : 0;
    };
    for (size_t j = 0; j < words_per_row_; ++j) {
      // The upper half is rounded last, so that the whole word is within half
      // a step of its entry.
      const auto lower =
          static_cast<uint16_t>(std::lrint(in_steps(j + words_per_row_)));
      const double upper = std::rint(in_steps(j) - lower / kWordPerStep);
      words_[i * words_per_row_ + j] =
          static_cast<int32_t>(upper * kWordPerStep + lower);
    }
  }
}

void CoarseRows::BoundWeightedSum(double factor, In weights, Out out) {
  std::ranges::fill(out, 0.0);
  const double norm = AbsSum(weights);
  if (norm == 0) return;
  CountWork(kCoarseEntryWork * NonzeroShare(weights) * rows_ * Size(out));
  ToShares(weights, norm, shares_.data());
  const auto sums_of = [&](int piece) {
    return &sums_[2 * words_per_row_ * piece];
  };
  ParallelFor(pieces_, [&](int piece) {
    const int first = PieceStart(rows_, piece, pieces_);
    const int end = PieceStart(rows_, piece + 1, pieces_);
    SumWords(&words_[first * words_per_row_], words_per_row_,
             std::span(shares_).subspan(first, end - first), sums_of(piece));
  });
  for (int piece = 0; piece < pieces_; ++piece) AddFloats(sums_of(piece), out);

  // An entry is off by half a step. A term is then rounded three times as it is
  // formed, once for each member of its group, and once for each group of its
  // piece. Counting each rounding twice covers their products.
  const double roundings =
      4.0 + kCoarseGroup + static_cast<double>(rows_) / pieces_ / kCoarseGroup;
  const double error =
      0.5 + kMostSteps * roundings * std::numeric_limits<float>::epsilon();
  const double per_center = factor * Sum(weights);
  const double per_word = factor * norm / kWordPerStep;
  const double margin = std::abs(factor) * norm * error;
  for (size_t j = 0; j < out.size(); ++j) {
    out[j] = per_center * centers_[j] + per_word * steps_[j] * out[j] -
             margin * steps_[j];
  }
}

}  // namespace saddle
