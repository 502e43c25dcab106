#include "core/game/given_strategy.h"

#include "core/base/abort.h"
#include "core/base/checks.h"
#include "core/capabilities/requirements.h"

namespace saddle {

absl::Status CheckPlan(const StrategySet& set, In marginals) {
  RETURN_IF_ERROR(
      CheckLength("marginals", marginals.size(), set.size(), "element"));
  RETURN_IF_ERROR(CheckNumbers("marginals", marginals));
  const std::optional<Breach> breach = set.NewMembershipTest()(marginals);
  if (!breach) return absl::OkStatus();
  return Invalid(
      "marginals are not a strategy of this player: ", breach->what,
      ". That is off by ", breach->amount,
      ". Correct the plan, and give its numbers with all their digits.");
}

std::optional<Breach> BreachOfParts(const Mixture& mixture,
                                    const MembershipTest& test, int size) {
  Vector vertex(size);
  WorkMeter meter;
  for (const PureStrategy& pure : mixture) {
    meter.Add(size_t{4} * size);
    ToVertex(pure, vertex);
    if (std::optional<Breach> breach = test(vertex)) return breach;
  }
  return std::nullopt;
}

absl::Status OfferStart(const Problem& problem, int p, const Strategy& start,
                        Certificate& certificate) {
  if (start.marginals.empty()) {
    return start.mixture.empty()
               ? absl::OkStatus()
               : Invalid("marginals are not set. Give them with the mixture.");
  }
  const StrategySet& set = problem.set(p);
  Vector weights;
  if (set.traits().costly && !start.mixture.empty()) {
    RETURN_IF_ERROR(CheckMixture(problem.shared_set(p), start.mixture));
    Vector vertex(set.size());
    for (const PureStrategy& pure : start.mixture) {
      ToVertex(pure, vertex);
      RETURN_IF_ERROR(InField("mixture", CheckPlan(set, vertex)));
      certificate.pool(p).AddWeight(vertex, pure.probability, weights);
    }
  } else {
    RETURN_IF_ERROR(CheckPlan(set, start.marginals));
    if (!certificate.NeedsMixture(p)) {
      certificate.OfferPoint(p, start.marginals);
      return absl::OkStatus();
    }
    weights = set.MixtureWithin(start.marginals, certificate.pool(p));
  }
  const Vector point = certificate.pool(p).Mean(weights);
  certificate.OfferPoint(p, point, weights);
  return absl::OkStatus();
}

}  // namespace saddle
