#ifndef CORE_ENGINES_BOTH_LEARN_H_
#define CORE_ENGINES_BOTH_LEARN_H_

#include <array>
#include <optional>

#include "core/game/engine.h"
#include "core/learning/regret_meter.h"

namespace saddle {

// The bookkeeping when both players learn: their regrets, and the certificates
// of their iterates and averages. The averages' gap is the sum of the regrets
// over T.
class BothLearn {
 public:
  explicit BothLearn(Arena& arena);

  // Finds the best responses that measure player p's regret after `loss`. It
  // can be interrupted, since nothing counts until Commit(). The two players
  // may be measured at once.
  void Measure(int p, In loss);
  // Ends the round, and fills in `round`'s players. A costly set's point comes
  // with its mixture.
  void Commit(std::array<In, 2> points, std::array<In, 2> losses,
              std::array<std::optional<double>, 2> regret_bounds,
              std::optional<double> step, Round& round,
              std::array<In, 2> mixtures = {});

  const RegretMeter& meter(int p) const { return meters_[p]; }
  double rounds() const { return meters_[0].rounds(); }
  void Transfer(Archive& archive);

 private:
  Arena& arena_;
  std::array<RegretMeter, 2> meters_;
  std::array<RunningSum, 2> sums_;
  std::array<Vector, 2> mixture_sums_;
  std::array<Vector, 2> means_;
};

}  // namespace saddle

#endif  // CORE_ENGINES_BOTH_LEARN_H_
