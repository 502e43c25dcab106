#include "core/linear/dense_rows.h"

#include <algorithm>
#include <array>
#include <bit>
#include <cstdint>
#include <memory>

#include "core/base/parallel.h"
#include "core/base/work.h"

namespace saddle {
namespace {

// A matrix with fewer entries than this, which is 1 MB, stays in a core's own
// cache, where reading less of it gains nothing.
constexpr size_t kLeastUncached = 1 << 17;
// A row, or a block of columns, is read at full speed from about this width.
constexpr int kWideBlock = 512;

// Narrower rows are not padded, so padding adds under 3% to a matrix.
constexpr int kLeastPadded = 256;
constexpr size_t kLineEntries = 64 / sizeof(double);

// sum = Σ_i weights[i]·(row i), and dots[i] = (row i)·point.
SADDLE_VECTORIZED void SumAndDotRows(const double* rows, size_t stride,
                                     In weights, In point, Out sum, Out dots) {
  constexpr size_t kGroup = 4;
  const size_t n = sum.size();
  std::fill(sum.begin(), sum.end(), 0.0);
  // A group takes one row from each quarter. Memory is then read in four
  // unbroken runs, which is about a tenth quicker than taking adjacent rows.
  const size_t groups = (weights.size() + kGroup - 1) / kGroup;
  for (size_t first = 0; first < groups; ++first) {
    // A short group is filled up with its first row, at no weight.
    std::array<const double*, kGroup> r{};
    r.fill(rows + first * stride);
    std::array<double, kGroup> w{};
    size_t count = 0;
    for (size_t i = first; i < weights.size(); i += groups) {
      r[count] = rows + i * stride;
      w[count++] = weights[i];
    }
    double dot0 = 0;
    double dot1 = 0;
    double dot2 = 0;
    double dot3 = 0;
#pragma omp simd reduction(+ : dot0, dot1, dot2, dot3)
    for (size_t j = 0; j < n; ++j) {
      const double a = r[0][j];
      const double b = r[1][j];
      const double c = r[2][j];
      const double d = r[3][j];
      dot0 += a * point[j];
      dot1 += b * point[j];
      dot2 += c * point[j];
      dot3 += d * point[j];
      sum[j] = sum[j] + w[0] * a + w[1] * b + w[2] * c + w[3] * d;
    }
    const std::array found{dot0, dot1, dot2, dot3};
    for (size_t k = 0; k < count; ++k) dots[first + k * groups] = found[k];
  }
}

// Cuts the rows into pieces, and adds up in order what each piece's
// sum_rows(first, count, sum) writes.
void SumByPieces(int rows, int pieces, Out out,
                 absl::FunctionRef<void(int, int, Out)> sum_rows) {
  const auto sums = std::make_unique_for_overwrite<double[]>(  // NOLINT
      out.size() * pieces);
  ParallelFor(pieces, [&](int i) {
    const int first = PieceStart(rows, i, pieces);
    sum_rows(first, PieceStart(rows, i + 1, pieces) - first,
             Out(&sums[out.size() * i], out.size()));
  });
  WeightedRowSum(sums.get(), std::vector<double>(pieces, 1), out);
}

// Writes the weighted sum of the rows, in parallel. Memory is read fastest in
// long runs, so the pieces are blocks of columns only if those are wide.
// Otherwise each piece sums some of the rows.
void MixRows(const double* rows, size_t stride, In weights, Out out) {
  const int width = Size(out);
  const double used = NonzeroShare(weights) * Size(weights);
  const double work = kDenseEntryWork * used * width;
  CountWork(work);
  const int wanted = PiecesFor(work);
  const int by_rows =
      PiecesFor(work * std::min(1.0, used / kLeastPieceRows / wanted));
  if (width / kWideBlock >= by_rows || by_rows == 1) {
    const int pieces = std::clamp(width / kWideBlock, 1, wanted);
    return ParallelFor(pieces, [&](int i) {
      const int first = PieceStart(width, i, pieces);
      const int end = PieceStart(width, i + 1, pieces);
      WeightedRowSum(rows + first, stride, weights,
                     out.subspan(first, end - first));
    });
  }
  SumByPieces(Size(weights), by_rows, out, [&](int first, int count, Out sum) {
    WeightedRowSum(rows + first * stride, stride, weights.subspan(first, count),
                   sum);
  });
}

}  // namespace

SADDLE_VECTORIZED double NonzeroShare(In values) {
  int64_t zeros = 0;
  for (const double value : values) zeros += value == 0 ? 1 : 0;
  return 1 - static_cast<double>(zeros) / std::max(1, Size(values));
}

void MixDenseRows(const double* rows, In weights, Out out) {
  MixRows(rows, out.size(), weights, out);
}

DenseRows::DenseRows(int rows, int cols)
    : rows_(rows), cols_(cols), stride_(cols) {
  if (cols >= kLeastPadded)
    stride_ = (stride_ + kLineEntries - 1) / kLineEntries * kLineEntries;
  values_.resize(rows * stride_ + kLineEntries);
  const auto address = std::bit_cast<uintptr_t>(values_.data());
  first_ = kLineEntries - address / sizeof(double) % kLineEntries;
}

DenseRows::DenseRows(int rows, int cols, In values) : DenseRows(rows, cols) {
  for (int i = 0; i < rows; ++i) {
    Copy(values.subspan(size_t{1} * i * cols, cols),
         Out(values_).subspan(Start(i), cols));
  }
}

DenseRows DenseRows::Transposed() const {
  constexpr int kTile = 16;
  DenseRows result(cols_, rows_);
  for (int top = 0; top < rows_; top += kTile) {
    for (int j = 0; j < cols_; ++j) {
      for (int i = top; i < std::min(rows_, top + kTile); ++i)
        result.values_[result.Start(j) + i] = values_[Start(i) + j];
    }
  }
  return result;
}

bool DenseRows::large() const {
  return num_entries() >= kLeastUncached &&
         std::min(rows_, cols_) >= kLeastPadded;
}

void DenseRows::WeightedSum(In weights, Out out) const {
  MixRows(values_.data() + first_, stride_, weights, out);
}

void DenseRows::WeightedSumAndDots(In weights, In point, Out sum,
                                   Out dots) const {
  const double work = kDenseEntryWork * rows_ * cols_;
  CountWork(2 * work);
  const int pieces = std::clamp(rows_ / kLeastPieceRows, 1, PiecesFor(work));
  SumByPieces(rows_, pieces, sum, [&](int first, int count, Out part) {
    SumAndDotRows(&values_[Start(first)], stride_,
                  weights.subspan(first, count), point, part,
                  dots.subspan(first, count));
  });
}

}  // namespace saddle
