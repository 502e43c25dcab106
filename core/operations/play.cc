// Calls that turn marginals into pure strategies.
#include <cmath>
#include <utility>

#include "core/base/abort.h"
#include "core/base/checks.h"
#include "core/capabilities/requirements.h"
#include "core/limits/constrained.h"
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

class RoundingSampler : public Sampler {
 public:
  RoundingSampler(Set set, Vector marginals, Rounder rounder)
      : set_(std::move(set)),
        marginals_(std::move(marginals)),
        rounder_(std::move(rounder)) {}

  absl::StatusOr<Samples> Draw(int count,
                               std::optional<uint64_t> seed) const override {
    RETURN_IF_ERROR(CheckDraws("count", count, *set_, marginals_));
    return Guarded([&]() -> absl::StatusOr<Samples> {
      Samples samples;
      Random random(seed);
      samples.marginal_error = DrawWithMean(
          *set_, marginals_, rounder_, count, random, [&](In vertex) {
            samples.strategies.push_back(
                ToPureStrategy(vertex, set_->traits().zero_one));
          });
      return samples;
    });
  }

 private:
  Set set_;
  Vector marginals_;
  Rounder rounder_;
};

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
  return Guarded([&]() -> absl::StatusOr<Mixture> {
    if (set->unconstrained()) {
      RETURN_IF_ERROR(CheckMembership(set, point));
      Mixture whole = PureMixtureWithin(*set, point);
      return whole.empty() ? Decompose(set->unconstrained(), point) : whole;
    }
    RETURN_IF_ERROR(CheckDecomposable(set));
    VertexPool pool(set->size());
    Vector weights = DecomposeInto(*set, point, pool);
    RETURN_IF_ERROR(CheckNear(set, point, pool.Mean(weights)));
    return pool.ToMixture(weights, set->traits().zero_one);
  });
}

absl::StatusOr<std::unique_ptr<const Sampler>> Sampler::Create(
    Set set, Strategy strategy, const Set& opponent) {
  RETURN_IF_ERROR(
      CheckPoint(set, "marginals", strategy.marginals, 2 * kMaxAmount));
  RETURN_IF_ERROR(CheckMixture(set, strategy.mixture));
  return Guarded([&]() -> absl::StatusOr<std::unique_ptr<const Sampler>> {
    while (set->unconstrained()) {
      strategy.mixture = PureMixtureWithin(*set, strategy.marginals);
      set = Set(set->unconstrained());
    }
    if (strategy.mixture.empty()) RETURN_IF_ERROR(CheckDecomposable(set));
    Rounder rounder = ChooseRounder(*set, strategy, opponent.get());
    return std::make_unique<RoundingSampler>(
        std::move(set), std::move(strategy.marginals), std::move(rounder));
  });
}

absl::StatusOr<Samples> Sample(const Set& set, const Strategy& strategy,
                               int count, std::optional<uint64_t> seed) {
  ASSIGN_OR_RETURN(const auto sampler, Sampler::Create(set, strategy));
  return sampler->Draw(count, seed);
}

}  // namespace saddle
