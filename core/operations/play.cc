// Calls that turn marginals into pure strategies.
#include <cmath>

#include "core/base/abort.h"
#include "core/base/checks.h"
#include "core/capabilities/requirements.h"
#include "core/rounding/draws.h"
#include "core/rounding/mixtures.h"

namespace saddle {
namespace {

absl::Status CheckDecomposable(const Set& set) {
  if (!set->traits().needs_nonnegative_costs) return absl::OkStatus();
  return Invalid(
      "set is a cut, or a path in a graph with cycles, whose points are "
      "NP-hard to decompose. "
      "Sample the result of a solve instead, which keeps its mixture.");
}

absl::Status CheckMixture(const Set& set, const Mixture& mixture) {
  for (size_t i = 0; i < mixture.size(); ++i) {
    const PureStrategy& strategy = mixture[i];
    const std::string field = absl::StrCat("mixture[", i, "]");
    RETURN_IF_ERROR(InField(field, CheckIndices("elements", strategy.elements,
                                                set->size(), "elements")));
    if (!(strategy.probability > 0))
      return Invalid(field, ".probability is ", strategy.probability,
                     ". It must be positive.");
    if (strategy.amounts.empty()) continue;
    RETURN_IF_ERROR(
        InField(field, CheckLength("amounts", strategy.amounts.size(),
                                   strategy.elements.size(), "element")));
  }
  return absl::OkStatus();
}

}  // namespace

absl::Status CheckMembership(const Set& set, In point) {
  RETURN_IF_ERROR(CheckPoint(set, "point", point));
  return Guarded([&] {
    const std::optional<Breach> breach = set->NewMembershipTest()(point);
    if (!breach) return absl::OkStatus();
    return Invalid("point is not in the set: ", breach->what,
                   ". That is off by ", breach->amount,
                   ". Give marginals of the set, with all their digits.");
  });
}

absl::StatusOr<Mixture> Decompose(const Set& set, In point) {
  RETURN_IF_ERROR(CheckPoint(set, "point", point, 2 * kMaxAmount));
  RETURN_IF_ERROR(CheckDecomposable(set));
  return Guarded([&]() -> absl::StatusOr<Mixture> {
    VertexPool pool(set->size());
    Vector weights = DecomposeInto(*set, point, pool);
    RETURN_IF_ERROR(CheckNear(set, point, pool.Mean(weights)));
    return pool.ToMixture(weights, set->traits().zero_one);
  });
}

absl::StatusOr<Samples> Sample(const Set& set, const Strategy& strategy,
                               int count, std::optional<uint64_t> seed) {
  RETURN_IF_ERROR(
      CheckPoint(set, "marginals", strategy.marginals, 2 * kMaxAmount));
  RETURN_IF_ERROR(CheckMixture(set, strategy.mixture));
  if (strategy.mixture.empty()) RETURN_IF_ERROR(CheckDecomposable(set));
  RETURN_IF_ERROR(CheckDraws("count", count, *set, strategy.marginals));
  return Guarded([&]() -> absl::StatusOr<Samples> {
    Samples samples;
    Random random(seed);
    const auto take = [&](In vertex) {
      samples.strategies.push_back(
          ToPureStrategy(vertex, set->traits().zero_one));
    };
    samples.marginal_error =
        strategy.mixture.empty()
            ? DrawWithMean(*set, strategy.marginals, count, random, take)
            : DrawFromMixture(strategy.mixture, strategy.marginals, count,
                              random, take);
    return samples;
  });
}

}  // namespace saddle
