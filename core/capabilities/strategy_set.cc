#include "core/capabilities/strategy_set.h"

#include <utility>

#include "core/base/abort.h"
#include "core/base/status.h"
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
  if (traits_.needs_nonnegative_costs || traits_.costly ||
      traits_.amounts.low < 0) {
    return size_ * traits_.LargestAmount();
  }
  Vector vertex(size_);
  NewResponder()(Vector(size_, -1), vertex);
  return Sum(vertex);
}

MembershipTest StrategySet::NewMembershipTest() const {
  return [this, constraints = NewConstraintTest()](In point) {
    std::optional<Breach> breach = RangeBreach(point, traits_.range());
    return breach ? breach : constraints(point);
  };
}

std::unique_ptr<Description> StrategySet::Describe() const { return nullptr; }

std::unique_ptr<Description> StrategySet::Relax() const { return nullptr; }

Responder StrategySet::ResponderBySearch() const {
  return [search = NewSearcher()](In cost, Out vertex) {
    // Most searches end within the first effort, and are quickest with it.
    for (const double effort : {1e8, kInfinity}) {
      const Findings found = search(cost, effort);
      if (found.exact) return Copy(found.vertices[0], vertex);
    }
    throw Abort{absl::ResourceExhaustedError(
        "the search for an exact best response is too large. Use the auto "
        "engine, which can do with bounds, or a smaller set.")};
  };
}

absl::Status CheckAmounts(Interval amounts) {
  const auto [low, high] = amounts;
  if (-kMaxAmount <= low && low <= high && high <= kMaxAmount)
    return absl::OkStatus();
  return Invalid("low is ", low, " and high is ", high,
                 ". They must be in that order, and at most ", kMaxAmount,
                 " in magnitude.");
}

std::unique_ptr<Smoother> StrategySet::SmootherOf(
    std::unique_ptr<Counter> counter) const {
  return std::make_unique<CounterSmoother>(std::move(counter),
                                           traits_.max_log_weight);
}

int NumElements(const Set& set) { return set->size(); }

}  // namespace saddle
