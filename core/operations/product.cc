// Calls on product distributions.
#include "core/base/abort.h"
#include "core/counting/sampling.h"
#include "core/game/checks.h"
#include "core/operations/requirements.h"

namespace saddle {

absl::StatusOr<double> EstimatedBytes(const Set& set) {
  return Guarded(
      [&]() -> absl::StatusOr<double> { return set->EstimatedBytes(); });
}

absl::StatusOr<ProductMarginals> Marginals(const Set& set, In log_weights,
                                           const MarginalsOptions& options) {
  RETURN_IF_ERROR(CheckCounts(set));
  RETURN_IF_ERROR(CheckPoint(set, "log_weights", log_weights,
                             set->traits().max_log_weight));
  RETURN_IF_ERROR(CheckCount("oracle_samples", options.oracle_samples, 0,
                             kMaxOracleSamples));
  return Guarded([&]() -> absl::StatusOr<ProductMarginals> {
    std::unique_ptr<Counter> counter = set->NewCounter();
    if (options.oracle_samples > 0)
      counter =
          WithSampledMarginals(std::move(counter), options.oracle_samples);
    ProductMarginals result{.marginals = Vector(set->size())};
    Random random(options.seed);
    result.log_partition =
        counter->Marginals(log_weights, random, result.marginals);
    return result;
  });
}

}  // namespace saddle
