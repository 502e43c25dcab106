#include "core/capabilities/strategy_set.h"

#include <utility>

#include "core/capabilities/description.h"

namespace saddle {
namespace {

class CounterSmoother : public Smoother {
 public:
  CounterSmoother(std::unique_ptr<Counter> counter, double limit)
      : counter_(std::move(counter)), limit_(limit) {}

  void Evaluate(In scores, Out point) override {
    if (const double largest = MaxAbs(scores); largest > limit_) {
      tempered_.resize(scores.size());
      Scale(limit_ / largest, scores, tempered_);
      scores = tempered_;
    }
    counter_->Marginals(scores, unused_, point);
  }

  Differentiator NewDifferentiator() override {
    return counter_->NewDifferentiator();
  }

 private:
  std::unique_ptr<Counter> counter_;
  double limit_;
  Vector tempered_;
  Random unused_{0};
};

}  // namespace

Vector StrategySet::MixtureWithin(In point, VertexPool& pool) const {
  Vector weights;
  pool.AddWeight(point, 1, weights);
  return weights;
}

double StrategySet::LargestNorm() const {
  if (traits_.needs_nonnegative_costs || traits_.amounts.low < 0) {
    return size_ * traits_.LargestAmount();
  }
  Vector vertex(size_);
  NewResponder()(Vector(size_, -1), vertex);
  return Sum(vertex);
}

MembershipTest StrategySet::NewMembershipTest() const {
  return [this, constraints = NewConstraintTest()](In point) {
    std::optional<Breach> breach = RangeBreach(point, traits_.amounts);
    return breach ? breach : constraints(point);
  };
}

std::unique_ptr<Description> StrategySet::Describe() const { return nullptr; }

std::unique_ptr<Smoother> StrategySet::SmootherOf(
    std::unique_ptr<Counter> counter) const {
  return std::make_unique<CounterSmoother>(std::move(counter),
                                           traits_.max_log_weight);
}

int NumElements(const Set& set) { return set->size(); }

}  // namespace saddle
