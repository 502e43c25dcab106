#include "core/capabilities/requirements.h"

#include "core/base/checks.h"

namespace saddle {

absl::Status CheckPresent(const Set& set) {
  return set ? absl::OkStatus()
             : Invalid("set is not set. Give a strategy set.");
}

absl::Status CheckPolymatroid(const Set& set, MirrorMap map) {
  RETURN_IF_ERROR(CheckPresent(set));
  if (set->polymatroid() != nullptr) {
    if (map == MirrorMap::kEuclidean || set->traits().amounts.low >= 0)
      return absl::OkStatus();
    return Invalid(
        "set has points with negative coordinates, where this is not defined. "
        "Shift its weights so that none is negative.");
  }
  return Invalid(
      "set is not the base polytope of a polymatroid. Use a matroid, a "
      "permutahedron or a coverage function.");
}

absl::Status CheckCounts(const Set& set) {
  RETURN_IF_ERROR(CheckPresent(set));
  if (set->traits().counts) return absl::OkStatus();
  return Invalid(
      "set has no counting oracle, so no product distributions. Use a "
      "family that the mwu engine serves.");
}

absl::Status CheckPoint(const Set& set, absl::string_view field, In values,
                        double limit) {
  RETURN_IF_ERROR(CheckPresent(set));
  RETURN_IF_ERROR(CheckLength(field, values.size(), set->size(), "element"));
  return CheckNumbers(field, values, limit);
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

absl::Status CheckNear(const Set& set, In point, In nearest) {
  // A point near 0 may be a mixture of large amounts, and has their rounding.
  const double tolerance =
      std::max(1e-8 * (set->traits().zero_one ? 1 : MaxAbs(nearest)),
               1e-12 * set->traits().LargestAmount());
  for (size_t e = 0; e < point.size(); ++e) {
    if (std::abs(point[e] - nearest[e]) <= tolerance) continue;
    return Invalid("point is not in the set: point[", e, "] is ", point[e],
                   ", which is ", point[e] - nearest[e],
                   " more than at a near point that is. Give marginals of the "
                   "set, with all their digits.");
  }
  return absl::OkStatus();
}

absl::Status CheckDraws(absl::string_view field, int count,
                        const StrategySet& set, In marginals) {
  const double each =
      10 + (set.traits().zero_one ? AbsSum(marginals) : set.size());
  return CheckCount(field, count, 0,
                    std::max(1, static_cast<int>(kMaxSampledElements / each)));
}

}  // namespace saddle
