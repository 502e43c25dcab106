#include "core/game/given_strategy.h"

#include "core/base/checks.h"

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

absl::Status OfferStart(const Problem& problem, int p, const Strategy& start,
                        Certificate& certificate) {
  if (start.marginals.empty()) {
    return start.mixture.empty()
               ? absl::OkStatus()
               : Invalid("marginals are not set. Give them with the mixture.");
  }
  RETURN_IF_ERROR(CheckPlan(problem.set(p), start.marginals));
  if (!certificate.NeedsMixture(p)) {
    certificate.OfferPoint(p, start.marginals);
    return absl::OkStatus();
  }
  Vector weights =
      problem.set(p).MixtureWithin(start.marginals, certificate.pool(p));
  const Vector point = certificate.pool(p).Mean(weights);
  certificate.OfferPoint(p, point, weights);
  return absl::OkStatus();
}

}  // namespace saddle
