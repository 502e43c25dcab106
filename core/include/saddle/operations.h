// One-shot computations on a strategy set. Each validates its arguments, names
// the one at fault, and can be cancelled through an InterruptScope.
#ifndef SADDLE_OPERATIONS_H_
#define SADDLE_OPERATIONS_H_

#include <cstdint>
#include <optional>
#include <span>
#include <string>

#include "absl/status/statusor.h"
#include "saddle/game.h"

namespace saddle {

// About the most memory that one of these calls, or a learner, holds for `set`.
absl::StatusOr<double> EstimatedBytes(const Set& set);

struct MarginalsOptions {
  // If positive, average this many draws even where exact counting is possible.
  int oracle_samples = 0;
  std::optional<uint64_t> seed;
};

struct ProductMarginals {
  Vector marginals;
  // Absent when the marginals are an average of draws. They are still a point
  // of the set.
  std::optional<double> log_partition;
};

// Of the distribution that gives pure strategy u a probability proportional to
// exp(log_weights·u).
absl::StatusOr<ProductMarginals> Marginals(
    const Set& set, std::span<const double> log_weights,
    const MarginalsOptions& options = {});

enum class MirrorMap { kEuclidean, kEntropy };

// The Bregman projection onto a polymatroid's base polytope. For the entropy
// map, `point` must be positive.
absl::StatusOr<Vector> Project(const Set& set, std::span<const double> point,
                               MirrorMap map);

}  // namespace saddle

#endif  // SADDLE_OPERATIONS_H_
