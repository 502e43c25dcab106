// Calls that minimise over a base polytope.
#include "core/base/abort.h"
#include "core/base/checks.h"
#include "core/capabilities/requirements.h"
#include "core/submodular/decomposition.h"
#include "core/submodular/inc_fix.h"
#include "core/submodular/objectives.h"

namespace saddle {

absl::StatusOr<Vector> MinimizeOverBases(const Set& set,
                                         const SeparableConvex& h,
                                         BaseAlgorithm algorithm) {
  // Like the entropy, h is defined only for amounts of 0 or more.
  RETURN_IF_ERROR(CheckPolymatroid(set, MirrorMap::kEntropy));
  return Guarded([&]() -> absl::StatusOr<Vector> {
    const Polymatroid& bases = *set->polymatroid();
    Vector x(bases.size());
    if (algorithm == BaseAlgorithm::kIncFix) {
      IncFix(h, bases.NewLineSearch(), bases.rank(), x);
    } else {
      Decomposition(bases).Minimize(h, x);
    }
    return x;
  });
}

absl::StatusOr<Vector> LexBase(const Set& set, In weights) {
  RETURN_IF_ERROR(CheckPolymatroid(set, MirrorMap::kEuclidean));
  RETURN_IF_ERROR(CheckPoint(set, "weights", weights));
  RETURN_IF_ERROR(CheckPositive("weights", weights, false));
  return Guarded([&]() -> absl::StatusOr<Vector> {
    Vector x(set->size());
    Decomposition(*set->polymatroid()).Minimize(WeightedNorm(weights), x);
    return x;
  });
}

}  // namespace saddle
