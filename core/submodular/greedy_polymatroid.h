#ifndef CORE_SUBMODULAR_GREEDY_POLYMATROID_H_
#define CORE_SUBMODULAR_GREEDY_POLYMATROID_H_

#include <functional>
#include <memory>
#include <span>

#include "core/submodular/polymatroid.h"

namespace saddle {

// Edmonds' greedy algorithm: gives each element of `order` what it adds to f
// after those before it. `order` may stop short; `vertex` starts as zeros.
using Greedy = std::function<void(std::span<const int> order, Out vertex)>;

// A polymatroid that is known only by its greedy algorithm. It minimises
// submodular functions by the minimum-norm point (Fujishige and Wolfe), unless
// a subclass has a better way.
class GreedyPolymatroid : public Polymatroid {
 public:
  virtual Greedy NewGreedy() const = 0;

  Responder NewResponder() const final;
  Effort projection_effort() const override {
    return Effort::kMinimumNormPoints;
  }
  std::unique_ptr<Minors> NewMinors() const override;
  Separator NewSeparator() const override;
  double EstimatedBytes() const override;

 protected:
  using Polymatroid::Polymatroid;
};

}  // namespace saddle

#endif  // CORE_SUBMODULAR_GREEDY_POLYMATROID_H_
