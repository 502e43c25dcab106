// Draws that are made from marginals, and marginals that are estimated from
// draws.
#ifndef CORE_COUNTING_SAMPLING_H_
#define CORE_COUNTING_SAMPLING_H_

#include <memory>

#include "core/capabilities/strategy_set.h"

namespace saddle {

inline constexpr int kDefaultOracleSamples = 32;

// Draws a base of a matroid exactly, by deciding its elements one at a time
// from the marginals given the decisions so far (Kulkarni, "Generating random
// combinatorial objects"). It costs one Marginals() for each element whose
// marginal is fractional when its turn comes.
void SampleBySelfReduction(Counter& counter, In log_weights, Random& random,
                           Out vertex);

// A counter whose marginals are an average of draws, and so always feasible.
class SampledCounter : public Counter {
 public:
  explicit SampledCounter(int samples = kDefaultOracleSamples)
      : samples_(samples) {}

  std::optional<double> Marginals(In log_weights, Random& random,
                                  Out marginals) final;
  bool Sample(In log_weights, Random& random, Out vertex) final;
  Accuracy accuracy() const final { return accuracy_; }

  int samples() const { return samples_; }
  void set_samples(int samples) { samples_ = samples; }

 private:
  // Called before each run of draws. `log_weights` outlives the run.
  virtual void Prepare(In log_weights, Random& random) = 0;
  // Writes one draw, and returns whether it is exact and independent of the
  // others.
  virtual bool Draw(Random& random, Out vertex) = 0;

  int samples_;
  Accuracy accuracy_ = Accuracy::kIndependentSamples;
  Vector vertex_;
};

// Makes any counter answer with averages of `samples` draws.
std::unique_ptr<Counter> WithSampledMarginals(std::unique_ptr<Counter> counter,
                                              int samples);

}  // namespace saddle

#endif  // CORE_COUNTING_SAMPLING_H_
