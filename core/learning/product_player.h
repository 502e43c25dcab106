#ifndef CORE_LEARNING_PRODUCT_PLAYER_H_
#define CORE_LEARNING_PRODUCT_PLAYER_H_

#include <memory>
#include <optional>

#include "core/capabilities/strategy_set.h"

namespace saddle {

// Plays the product distributions of a set, for plain and optimistic MWU.
class ProductPlayer {
 public:
  // With `samples` > 0 the marginals are sampled even if they could be exact.
  ProductPlayer(const StrategySet& set, int samples,
                std::optional<uint64_t> seed);

  // Writes the marginals for log-weights of -step·loss. If they are exact,
  // returns the logarithm of the mean of exp(-step·loss·u) under the prior. If
  // they are sampled, the draws depend only on the seed and `round`, so a
  // restored run repeats them.
  std::optional<double> Play(double step, In loss, double round, Out marginals);
  // Draws a pure strategy from the distribution of the last Play().
  void Sample(Random& random, Out vertex) {
    counter_->Sample(log_weights_, random, vertex);
  }

  Counter::Accuracy accuracy() const { return counter_->accuracy(); }
  int samples() const { return samples_; }
  // Returns ln(1/p), where p is the probability of `vertex` under log-weights
  // of zero. That is ln|U| for a uniform prior. If counting is not exact,
  // returns an upper bound.
  double Surprisal(In vertex);
  // Returns roughly the largest Surprisal(), and at least ln|U|.
  double log_count() const { return log_count_; }

 private:
  const StrategySet& set_;
  std::unique_ptr<Counter> counter_;
  int samples_;
  std::optional<uint64_t> seed_;
  Vector log_weights_;
  std::optional<double> log_total_;  // log Z at zero, if it is known.
  double log_count_ = 0;
};

}  // namespace saddle

#endif  // CORE_LEARNING_PRODUCT_PLAYER_H_
