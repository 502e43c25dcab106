// Calls on product distributions.
#include "core/base/abort.h"
#include "core/base/checks.h"
#include "core/capabilities/requirements.h"
#include "core/capabilities/vertex_pool.h"
#include "core/counting/sampling.h"
#include "core/linear/nearest_point.h"

namespace saddle {

absl::StatusOr<double> EstimatedBytes(const Set& set, bool decomposing) {
  RETURN_IF_ERROR(CheckPresent(set));
  return Guarded([&]() -> absl::StatusOr<double> {
    return set->EstimatedBytes() + set->CountingBytes() +
           (decomposing ? NearestPointBytes(set->size()) : 0);
  });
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
    RETURN_IF_ERROR(
        CheckDraws("samples", options.samples, *set, result.marginals));
    Vector vertex(set->size());
    for (int i = 0; i < options.samples; ++i) {
      CheckInterrupt();
      counter->Sample(log_weights, random, vertex);
      result.samples.push_back(ToPureStrategy(vertex, true));
    }
    return result;
  });
}

}  // namespace saddle
