#include "core/operations/project.h"

#include <cmath>

#include "core/base/abort.h"
#include "core/base/checks.h"
#include "core/capabilities/requirements.h"
#include "core/linear/nearest_point.h"
#include "core/projection/warm_projection.h"

namespace saddle {
namespace {

// If the point that Newton's method returns is further than this from the one
// that its variables give, it is a fallback and not the projection.
constexpr double kMostAstray = 1e-9;

absl::Status CheckProjects(const Set& set, MirrorMap map) {
  RETURN_IF_ERROR(CheckPresent(set));
  if (set->polymatroid() != nullptr) return CheckPolymatroid(set, map);
  if (set->traits().needs_nonnegative_costs)
    return Invalid(
        "set is a cut, or a path in a graph with cycles, whose nearest point "
        "is "
        "NP-hard to find. The OMD engines and the online learner can still "
        "learn "
        "on it.");
  if (Projects(*set, map)) return absl::OkStatus();
  return Invalid(
      "set has no compact description, which the entropy needs. Use the "
      "Euclidean map.");
}

// Returns the point's image under the mirror map, with an entry for each of the
// projection's variables. Under the entropy, an element that is a fixed share
// of its variable has the logarithm of that share subtracted from its term.
Vector DualOf(const StrategySet& set, const Projection& projection, In point,
              MirrorMap map) {
  Vector by_element(point.begin(), point.end());
  if (map == MirrorMap::kEntropy) {
    Vector shares(set.size(), 1);
    if (set.polymatroid() == nullptr)
      set.Describe()->lift.WeightedSum(Vector(projection.size(), 1), shares);
    for (int e = 0; e < set.size(); ++e)
      by_element[e] =
          shares[e] > 0 ? std::log(point[e]) - std::log(shares[e]) : 0;
  }
  Vector dual(projection.size());
  projection.Gather(by_element, dual);
  return dual;
}

// Returns the projection of `point`, found by Newton's method on the set's
// description. Returns nothing if there is no suitable description, or the
// method does not converge.
std::optional<Vector> ByDescription(const StrategySet& set, In point,
                                    MirrorMap map, MemoryLedger& memory) {
  std::unique_ptr<Description> description = set.Describe();
  if (!description || !HasDisjointLifts(*description)) return std::nullopt;
  const auto newton = NewDualNewton(set, std::move(description), map, memory);
  const Projection::Image& image =
      newton->Project(DualOf(set, *newton, point, map));
  Vector astray = newton->VariablesOf(image.point);
  Axpy(-1, image.variables, astray);
  const double size = 1 + std::abs(Dot(image.variables, image.mirrored));
  if (MaxAbs(astray) > kMostAstray ||
      std::abs(image.slack) > kMostAstray * size)
    return std::nullopt;
  return image.point;
}

}  // namespace

absl::StatusOr<Vector> Project(const Set& set, In point, MirrorMap map) {
  MemoryLedger unlimited;
  return Project(set, point, map, unlimited);
}

absl::StatusOr<Vector> Project(const Set& set, In point, MirrorMap map,
                               MemoryLedger& memory) {
  return Guarded([&]() -> absl::StatusOr<Vector> {
    RETURN_IF_ERROR(CheckProjects(set, map));
    RETURN_IF_ERROR(CheckPoint(set, "point", point));
    if (map == MirrorMap::kEntropy)
      RETURN_IF_ERROR(CheckPositive("point", point, false));
    if (set->polymatroid() != nullptr) {
      VertexPool unused(set->size());
      const auto projection = NewProjection(*set, map, unused, memory);
      return projection->Project(DualOf(*set, *projection, point, map)).point;
    }
    if (std::optional<Vector> found = ByDescription(*set, point, map, memory))
      return *std::move(found);
    if (map == MirrorMap::kEntropy)
      return Invalid(
          "point could not be projected under the entropy. Give one whose "
          "entries differ less in size, or use the Euclidean map.");
    const MemoryCharge corral(memory, NearestPointBytes(set->size()));
    const Responder respond = set->NewResponder();
    const double scale = set->traits().LargestAmount();
    return NearestPoint(point, scale > 0 ? scale : 1,
                        [&](In cost, Out vertex) {
                          respond(cost, vertex);
                          return true;
                        })
        .Point();
  });
}

}  // namespace saddle
