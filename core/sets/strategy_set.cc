#include "core/sets/strategy_set.h"

#include <utility>

namespace saddle {
namespace {

class CounterSmoother : public Smoother {
 public:
  explicit CounterSmoother(std::unique_ptr<Counter> counter)
      : counter_(std::move(counter)) {}

  void Evaluate(In scores, Out point) override {
    counter_->Marginals(scores, unused_, point);
  }

 private:
  std::unique_ptr<Counter> counter_;
  Random unused_{0};
};

}  // namespace

double StrategySet::LargestNorm() const {
  if (traits_.needs_nonnegative_costs || traits_.amounts.low < 0) {
    return size_ * traits_.LargestAmount();
  }
  Vector vertex(size_);
  NewResponder()(Vector(size_, -1), vertex);
  return Sum(vertex);
}

std::unique_ptr<Smoother> SmootherOf(std::unique_ptr<Counter> counter) {
  return std::make_unique<CounterSmoother>(std::move(counter));
}

int NumElements(const Set& set) { return set->size(); }

}  // namespace saddle
