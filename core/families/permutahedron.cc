// A permutation of given weights: rankings, and any f(S) = g(|S|).
#include <algorithm>
#include <functional>

#include "core/base/checks.h"
#include "core/capabilities/description.h"
#include "core/families/registry.h"
#include "core/submodular/cardinality.h"

namespace saddle {
namespace {

class Permutahedron : public CardinalityPolymatroid {
 public:
  using CardinalityPolymatroid::CardinalityPolymatroid;

  std::unique_ptr<Smoother> NewSmoother() const override {
    return ProjectionSmoother();
  }

  // A transportation problem: each position takes one weight, and each distinct
  // weight is taken as often as it is listed.
  std::unique_ptr<Description> Describe() const override {
    constexpr double kMaxVariables = 250'000;
    Vector distinct = parts().weights;
    distinct.erase(std::unique(distinct.begin(), distinct.end()),
                   distinct.end());
    if (1.0 * size() * Size(distinct) > kMaxVariables) return nullptr;
    auto description =
        std::make_unique<Description>(size(), size() + Size(distinct));
    std::fill_n(description->bounds.begin(), size(), 1);
    for (int w = 0; w < Size(distinct); ++w) {
      description->bounds[size() + w] = -static_cast<double>(
          std::ranges::count(parts().weights, distinct[w]));
      for (int e = 0; e < size(); ++e) {
        description->lift.Add(e, distinct[w]);
        description->AddFlow(e, size() + w);
      }
    }
    return description;
  }
};

absl::StatusOr<Set> MakePermutahedron(const SetSpec& spec) {
  RETURN_IF_ERROR(CheckCount("weights's length", std::ssize(spec.weights), 1));
  RETURN_IF_ERROR(CheckNumbers("weights", spec.weights, kMaxAmount));
  Vector weights = spec.weights;
  std::sort(weights.begin(), weights.end(), std::greater());
  const Traits traits{.amounts = RangeOf(weights), .zero_one = false};
  return std::make_shared<Permutahedron>(Parts::Single(std::move(weights)),
                                         traits);
}

SetSpec PermutahedronExample(int size, Random& random) {
  SetSpec spec{.weights = Vector(size <= 8 ? std::min(size, 5) : size)};
  for (double& weight : spec.weights) weight = 0.5 * random.Below(size + 1);
  return spec;
}

}  // namespace

Family PermutahedronFamily() {
  return {"permutahedron", MakePermutahedron, PermutahedronExample};
}

}  // namespace saddle
