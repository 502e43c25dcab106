#include "core/learning/product_player.h"

#include <cmath>
#include <numbers>
#include <utility>

#include "core/base/abort.h"
#include "core/base/status.h"
#include "core/counting/sampling.h"

namespace saddle {

ProductPlayer::ProductPlayer(const StrategySet& set, int samples,
                             std::optional<uint64_t> seed)
    : set_(set),
      counter_(set.NewCounter()),
      samples_(samples > 0 ? samples : kDefaultOracleSamples),
      seed_(seed ? seed : Random(std::nullopt).Bits()),
      log_weights_(set.size()) {
  Vector point(set.size());
  if (counter_->accuracy() == Counter::Accuracy::kExact) {
    Random unused(0);
    log_total_ = counter_->Marginals(log_weights_, unused, point);
  }
  if (log_total_ && counter_->uniform_prior()) {
    log_count_ = *log_total_;
  } else {
    // Strategies are subsets of at most r of n elements.
    const double n = set.size();
    const double r = std::max(set.LargestNorm(), 1.0);
    log_count_ = std::min(n * std::numbers::ln2,
                          r * (1 + std::log(std::max(n / r, 1.0))));
  }
  if (samples > 0)
    counter_ = WithSampledMarginals(std::move(counter_), samples);
}

std::optional<double> ProductPlayer::Play(double step, In loss, double round,
                                          Out marginals) {
  Scale(-step, loss, log_weights_);
  if (const double largest = MaxAbs(log_weights_);
      largest > set_.traits().max_log_weight) {
    throw Abort{absl::OutOfRangeError(absl::StrCat(
        "a log-weight has reached ", largest, ", past this set's limit of ",
        set_.traits().max_log_weight,
        ". Use a smaller step_size, or losses nearer to zero."))};
  }
  Random random(seed_, static_cast<uint64_t>(round));
  const std::optional<double> log_weight =
      counter_->Marginals(log_weights_, random, marginals);
  if (!log_weight || !log_total_) return std::nullopt;
  return *log_weight - *log_total_;
}

double ProductPlayer::Surprisal(In vertex) {
  return log_total_ ? *log_total_ - counter_->LogPrior(vertex) : log_count_;
}

}  // namespace saddle
