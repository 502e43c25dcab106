#include "core/counting/sampling.h"

#include <algorithm>
#include <utility>

#include "core/base/abort.h"

namespace saddle {
namespace {

class DrawsFromCounter : public SampledCounter {
 public:
  DrawsFromCounter(std::unique_ptr<Counter> exact, int samples)
      : SampledCounter(samples), exact_(std::move(exact)) {}

  bool uniform_prior() const override { return exact_->uniform_prior(); }
  double LogPrior(In vertex) override { return exact_->LogPrior(vertex); }

 private:
  void Prepare(In log_weights, Random& /*random*/) override {
    log_weights_ = log_weights;
  }
  bool Draw(Random& random, Out vertex) override {
    return exact_->Sample(log_weights_, random, vertex);
  }

  std::unique_ptr<Counter> exact_;
  In log_weights_;
};

}  // namespace

void SampleBySelfReduction(Counter& counter, In log_weights, Random& random,
                           Out vertex) {
  // In a matroid, a weight far beyond all others forces its element in or out.
  const Interval range = RangeOf(log_weights);
  const double margin = 200 + 1e-9 * MaxAbs(log_weights);
  Vector forced(log_weights.begin(), log_weights.end());
  Vector marginals(forced.size());
  bool stale = true;
  for (size_t e = 0; e < forced.size(); ++e) {
    CheckInterrupt();
    if (stale) counter.Marginals(forced, random, marginals);
    stale = marginals[e] > 1e-13 && marginals[e] < 1 - 1e-13;
    const bool taken =
        stale ? random.Uniform() < marginals[e] : marginals[e] > 0.5;
    vertex[e] = taken ? 1 : 0;
    forced[e] = taken ? range.high + margin : range.low - margin;
  }
}

std::optional<double> SampledCounter::Marginals(In log_weights, Random& random,
                                                Out marginals) {
  Prepare(log_weights, random);
  vertex_.resize(marginals.size());
  std::fill(marginals.begin(), marginals.end(), 0.0);
  accuracy_ = Accuracy::kIndependentSamples;
  for (int i = 0; i < samples_; ++i) {
    CheckInterrupt();
    if (!Draw(random, vertex_)) accuracy_ = Accuracy::kMarkovChain;
    Axpy(1, vertex_, marginals);
  }
  for (double& count : marginals) count /= samples_;
  return std::nullopt;
}

bool SampledCounter::Sample(In log_weights, Random& random, Out vertex) {
  Prepare(log_weights, random);
  return Draw(random, vertex);
}

std::unique_ptr<Counter> WithSampledMarginals(std::unique_ptr<Counter> counter,
                                              int samples) {
  if (auto* sampled = dynamic_cast<SampledCounter*>(counter.get())) {
    sampled->set_samples(samples);
    return counter;
  }
  return std::make_unique<DrawsFromCounter>(std::move(counter), samples);
}

}  // namespace saddle
