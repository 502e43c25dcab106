// Separable convex minimisation over the base polytope of a polymatroid.
#ifndef SADDLE_SUBMODULAR_H_
#define SADDLE_SUBMODULAR_H_

#include <functional>
#include <span>

#include "absl/status/statusor.h"
#include "saddle/game.h"

namespace saddle {

// Oracles get distinct elements, in any order. They must be safe to call from
// several threads at once.
using SetFunction = std::function<double(std::span<const int> elements)>;
using IndependenceOracle = std::function<bool(std::span<const int> elements)>;

// Returns the base polytope of a monotone submodular function f on n elements,
// where f of the empty set is 0. The set works wherever one from MakeSet()
// does. It projects by minimum-norm points, for n up to 5,000.
absl::StatusOr<Set> MakePolymatroid(int n, SetFunction f);
// Returns the base polytope of the matroid on n elements whose independent sets
// are those for which `independent` returns true.
absl::StatusOr<Set> MakeMatroid(int n, IndependenceOracle independent);

// h(x) = Σ_e h_e(x_e), where each h_e is strictly convex on x_e >= 0 and its
// derivative grows without bound.
class SeparableConvex {
 public:
  virtual ~SeparableConvex() = default;

  // Returns the derivative h_e'(0), which may be minus infinity.
  virtual double SlopeAtZero(int e) const = 0;
  // Returns the x > 0 at which h_e'(x) = slope, for a slope above
  // SlopeAtZero(e).
  virtual double AmountAt(int e, double slope) const = 0;

  // Spreads `total` >= 0 over `elements` at the least cost, writing x[e] for
  // each, and returns the slope that those above zero share. The default
  // bisects; override it if you have a closed form.
  virtual double Spread(std::span<const int> elements, double total,
                        std::span<double> x) const;
};

enum class BaseAlgorithm {
  // Fujishige's and Groenevelt's decomposition: at most n - 1 minimisations, on
  // ever smaller minors.
  kDecomposition,
  // Gupta, Goemans and Jaillet's Inc-Fix algorithm: at most 2n line searches.
  kIncFix,
};

// Returns the point of `set` that minimises h. The set must be a polymatroid's
// base polytope.
absl::StatusOr<Vector> MinimizeOverBases(
    const Set& set, const SeparableConvex& h,
    BaseAlgorithm algorithm = BaseAlgorithm::kDecomposition);

}  // namespace saddle

#endif  // SADDLE_SUBMODULAR_H_
