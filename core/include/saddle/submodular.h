// Separable convex minimisation over the base polytope of a polymatroid.
#ifndef SADDLE_SUBMODULAR_H_
#define SADDLE_SUBMODULAR_H_

#include <functional>
#include <span>

#include "absl/status/statusor.h"
#include "saddle/game.h"

namespace saddle {

// h(x) = Σ_e h_e(x_e), where each h_e is strictly convex on x_e >= 0 and its
// derivative grows without bound.
class SeparableConvex {
 public:
  virtual ~SeparableConvex() = default;

  // h_e'(0), which may be minus infinity.
  virtual double SlopeAtZero(int e) const = 0;
  // The x > 0 at which h_e'(x) = slope, for a slope above SlopeAtZero(e).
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
  // The paper's algorithm: at most 2n line searches.
  kIncFix,
};

// The point of `set`, which must be a polymatroid's base polytope, that
// minimises h.
absl::StatusOr<Vector> MinimizeOverBases(
    const Set& set, const SeparableConvex& h,
    BaseAlgorithm algorithm = BaseAlgorithm::kDecomposition);

}  // namespace saddle

#endif  // SADDLE_SUBMODULAR_H_
