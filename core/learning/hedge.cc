// Multiplicative weights over pure strategies that are never listed.
//
// Strategy u weighs exp(-η_t·u·Σl), which is a product over its elements. The
// log-weights are recomputed from Σl in every round: the paper's incremental
// update is right only for a constant step. ω is the relative entropy to the
// prior, D is ln|U|, and Hoeffding's lemma gives q = range²/8, where the range
// is that of u·l over the set.
#include <cmath>

#include "core/learning/no_regret.h"
#include "core/learning/product_player.h"

namespace saddle {
namespace {

constexpr double kFailureProbability = 1e-6;

class Hedge : public NoRegretLearner {
 public:
  Hedge(const StrategySet& set, int samples, std::optional<uint64_t> seed)
      : NoRegretLearner(set), player_(set, samples, seed) {
    observed_ = player_.accuracy() == Counter::Accuracy::kExact;
  }

  bool approximate() const override {
    return player_.accuracy() != Counter::Accuracy::kExact;
  }

  bool Sample(Random& random, Out vertex) override {
    // The mean of a fresh draw is not the sampled iterate.
    if (approximate()) return false;
    player_.Sample(random, vertex);
    return true;
  }

  void Transfer(Archive& archive) override {
    NoRegretLearner::Transfer(archive);
    archive.Value("hedge.oracle_error", oracle_error_);
    archive.Value("hedge.unproven", unproven_);
  }

 private:
  std::optional<double> Lead(double step, In total, Out point) override {
    const std::optional<double> log_mean =
        player_.Play(step, total, meter_.rounds(), point);
    if (!log_mean || step == 0) return std::nullopt;
    return -*log_mean / step;
  }

  double Radius() override { return player_.log_count(); }
  double RadiusTo(In leader) override { return player_.Surprisal(leader); }
  double LossSize(In /*loss*/, double range) override {
    return range / std::sqrt(8);
  }

  // Widens the bound for sampled marginals. Marginals that are within ε₁ of the
  // true ones add ε₁·‖l‖₁ to the regret (the paper has F·ε₁). For independent
  // draws, Hoeffding's inequality gives an ε₁ that holds for all elements and
  // rounds at once, except with probability kFailureProbability.
  void Finish(In loss, PlayerRound& report) override {
    if (!approximate()) return;
    const double t = meter_.rounds();
    const double events = 2 * std::max(Size(loss), 1) * t * (t + 1);
    const double error = std::sqrt(std::log(events / kFailureProbability) /
                                   (2 * player_.samples()));
    oracle_error_ += std::min(error * AbsSum(loss), meter_.range());
    unproven_ =
        unproven_ || player_.accuracy() == Counter::Accuracy::kMarkovChain;
    if (!unproven_)
      report.probable_regret_bound =
          report.regret_bound.value_or(0) + oracle_error_;
    report.regret_bound.reset();
  }

  ProductPlayer player_;
  double oracle_error_ = 0;
  bool unproven_ = false;
};

}  // namespace

std::unique_ptr<NoRegretLearner> NewHedge(const StrategySet& set, int samples,
                                          std::optional<uint64_t> seed) {
  return std::make_unique<Hedge>(set, samples, seed);
}

}  // namespace saddle
