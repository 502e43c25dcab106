// A column basis of a matrix.
#include <utility>

#include "core/base/checks.h"
#include "core/counting/volume_counter.h"
#include "core/families/registry.h"
#include "core/linear/matrix.h"
#include "core/linear/orthonormal.h"
#include "core/submodular/greedy_polymatroid.h"

namespace saddle {
namespace {

constexpr int64_t kMaxDenseEntries = 16'000'000;

class LinearMatroid : public GreedyPolymatroid {
 public:
  explicit LinearMatroid(UnitColumns columns)
      : GreedyPolymatroid(columns.original.rows(), {.counts = true},
                          columns.rank),
        columns_(std::move(columns)) {}

  Greedy NewGreedy() const override {
    return [this, span = Orthonormal(columns_.rank),
            column = Vector(columns_.rank)](std::span<const int> order,
                                            Out vertex) mutable {
      span.Clear();
      for (const int e : order) {
        if (span.count() == columns_.rank) break;
        Copy(columns_[e], column);
        const double length = span.Reduce(column);
        if (length <= UnitColumns::kTolerance) continue;
        span.Append(column, length);
        vertex[e] = 1;
      }
    };
  }

  std::unique_ptr<Counter> NewCounter() const override {
    return NewVolumeCounter(columns_);
  }
  std::unique_ptr<Smoother> NewSmoother() const override {
    return SmootherOf(NewCounter());
  }

  double EstimatedBytes() const override {
    return GreedyPolymatroid::EstimatedBytes() +
           100.0 * size() * columns_.original.cols();
  }

 private:
  UnitColumns columns_;
};

absl::StatusOr<Set> MakeLinearMatroid(const SetSpec& spec) {
  Matrix matrix = spec.matrix;
  RETURN_IF_ERROR(CheckExplicitMatrix("matrix", matrix));
  RETURN_IF_ERROR(CheckCount("matrix's number of columns", matrix.cols, 1));
  RETURN_IF_ERROR(CheckCount("matrix's rows times columns",
                             int64_t{matrix.rows} * matrix.cols, 0,
                             kMaxDenseEntries));
  return std::make_shared<LinearMatroid>(UnitColumns(ToSparseRows(matrix)));
}

SetSpec LinearMatroidExample(int size, Random& random) {
  const int rows = std::min(2 + random.Below(1 + size / 2), 20);
  Vector entries(size_t{1} * rows * size);
  for (double& entry : entries) entry = random.Below(2) * (random.Below(5) - 2);
  return {.matrix = Matrix::Dense(rows, size, std::move(entries))};
}

}  // namespace

Family LinearMatroidFamily() {
  return {"linear_matroid", MakeLinearMatroid, LinearMatroidExample};
}

}  // namespace saddle
