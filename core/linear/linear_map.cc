#include "core/linear/linear_map.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "core/base/abort.h"
#include "core/base/hash.h"
#include "core/base/parallel.h"
#include "core/linear/matrix.h"

namespace saddle {
namespace {

using Form = Matrix::Form;

SADDLE_VECTORIZED void Multiply(In a, In b, Out out) {
  for (size_t i = 0; i < a.size(); ++i) out[i] = a[i] * b[i];
}

}  // namespace

LinearMap::LinearMap(Matrix matrix)
    : form_(matrix.form), sizes_{matrix.rows, matrix.cols} {
  if (form_ == Form::kIdentity) {
    form_ = Form::kDiagonal;
    diagonal_.assign(matrix.rows, 1);
  } else if (form_ == Form::kSparse) {
    sparse_[0] = ToSparseRows(matrix);
    sparse_[1] = sparse_[0].Transposed();
  } else if (form_ == Form::kProduct) {
    for (Matrix& factor : matrix.factors)
      factors_.emplace_back(std::move(factor));
  } else if (form_ == Form::kDiagonal) {
    diagonal_ = std::move(matrix.values);
  } else {
    dense_[0] = DenseRows(matrix.rows, matrix.cols, matrix.values);
    matrix.values = Vector();  // Its memory is free for the transpose.
    dense_[1] = dense_[0].Transposed();
  }
  CheckInterrupt();
  Vector entries = Magnitudes();
  max_entry_ = MaxAbs(entries);
  if (!entries.empty()) {
    least_entry_ = RangeOf(entries).low;
    const auto middle = entries.begin() + (std::ssize(entries) - 1) / 2;
    std::nth_element(entries.begin(), middle, entries.end());
    median_entry_ =
        entries.size() % 2 == 1
            ? *middle
            : (*middle + *std::min_element(middle + 1, entries.end())) / 2;
  }
  if (form_ == Form::kProduct) {
    // Each entry is at most the largest row sum of the factors before one,
    // times its largest entry, times the largest column sums of those after it.
    const auto largest_sum = [](const LinearMap& factor, int side) {
      Vector sums(factor.size(side));
      factor.ApplyAbsolute(1 - side, Vector(factor.size(1 - side), 1), sums);
      return MaxAbs(sums);
    };
    const int pivot = Size(factors_) / 2;
    max_entry_ = factors_[pivot].max_entry();
    for (int i = 0; i < Size(factors_); ++i) {
      if (i != pivot) max_entry_ *= largest_sum(factors_[i], i < pivot ? 0 : 1);
    }
  }
}

Vector LinearMap::Magnitudes() const {
  Vector entries;
  const auto add = [&](int, double value) {
    if (value != 0) entries.push_back(std::abs(value));
  };
  if (form_ != Form::kProduct) {
    entries.reserve(static_cast<size_t>(work()));
    for (int i = 0; i < sizes_[0]; ++i) ForEachEntry(0, i, add);
    return entries;
  }
  Vector unit(sizes_[0]);
  Vector row(sizes_[1]);
  for (int i = 0; i < sizes_[0] && Size(entries) < kMaxElements;
       i += (sizes_[0] + 63) / 64) {
    CheckInterrupt();
    unit[i] = 1;
    Apply(0, unit, row);
    unit[i] = 0;
    for (const double value : row) add(0, value);
  }
  return entries;
}

// Adding up rows skips the zeros of `in`. A dot product for each entry of `out`
// does not, but can be shared among threads.
void LinearMap::ApplySparse(int side, In in, Out out) const {
  const double share = NonzeroShare(in);
  CountWork(share * work() + Size(in) + Size(out));
  if (share < 0.5 || PiecesFor(work()) < 4)
    return sparse_[side].WeightedSum(in, out);
  sparse_[1 - side].RowDots(in, out);
}

void LinearMap::Apply(int side, In in, Out out) const {
  if (form_ == Form::kDiagonal) {
    Multiply(diagonal_, in, out);
  } else if (form_ == Form::kDense) {
    dense_[side].WeightedSum(in, out);
  } else if (form_ == Form::kSparse) {
    ApplySparse(side, in, out);
  } else {
    ApplyFactors(&LinearMap::Apply, side, in, out);
  }
}

void LinearMap::ApplyBoth(std::array<In, 2> in, std::array<Out, 2> out) const {
  // One pass reads every row, where separate products skip their zeros.
  if (dense_[0].large() && NonzeroShare(in[0]) + NonzeroShare(in[1]) > 1)
    return dense_[0].WeightedSumAndDots(in[0], in[1], out[1], out[0]);
  ParallelRanges(2, work(), [&](int first, int end) {
    for (int side = first; side < end; ++side)
      Apply(side, in[side], out[1 - side]);
  });
}

void LinearMap::ApplyAbsolute(int side, In in, Out out) const {
  if (form_ == Form::kProduct) {
    ApplyFactors(&LinearMap::ApplyAbsolute, side, in, out);
    return;
  }
  std::fill(out.begin(), out.end(), 0.0);
  for (int i = 0; i < sizes_[side]; ++i) {
    if (in[i] == 0) continue;
    ForEachEntry(side, i,
                 [&](int j, double v) { out[j] += std::abs(v * in[i]); });
  }
}

void LinearMap::ApplyFactors(Method method, int side, In in, Out out) const {
  thread_local std::array<Vector, 2> between;
  const int count = Size(factors_);
  for (int step = 0; step < count; ++step) {
    const LinearMap& factor = factors_[side == 0 ? step : count - 1 - step];
    Out result = out;
    if (step + 1 < count) {
      between[step % 2].resize(factor.size(1 - side));
      result = between[step % 2];
    }
    (factor.*method)(side, in, result);
    in = result;
  }
}

uint64_t LinearMap::Fingerprint() const {
  uint64_t hash = sizes_[0];
  for (const LinearMap& factor : factors_)
    hash = MixIn(hash, factor.Fingerprint());
  for (int i = 0; factors_.empty() && i < sizes_[0]; ++i) {
    ForEachEntry(0, i, [&](int j, double value) {
      hash = MixIn(hash + j, std::bit_cast<uint64_t>(value));
    });
    hash = MixIn(hash, i);
  }
  return hash;
}

double LinearMap::work() const {
  auto total = static_cast<double>(diagonal_.size() + dense_[0].num_entries() +
                                   sparse_[0].num_entries());
  for (const LinearMap& factor : factors_)
    total += factor.work() + factor.size(1);
  return total;
}

const Vector* LinearMap::diagonal() const {
  return form_ == Form::kDiagonal ? &diagonal_ : nullptr;
}

}  // namespace saddle
