#include "core/learning/counterfactual.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "core/base/work.h"

namespace saddle {
namespace {

// In round t, the discounted variant keeps t^1.5/(t^1.5 + 1) of each positive
// regret, and half of each negative one.
constexpr double kDiscountExponent = 1.5;
constexpr double kNegativeKept = 0.5;
// Regrets under this are set to 0. Repeated halving would otherwise make
// subnormal numbers, which are slow.
constexpr double kNegligible = 1e-200;

}  // namespace

CounterfactualLearner::CounterfactualLearner(
    std::shared_ptr<const DecisionTree> tree, CfrVariant variant)
    : tree_(std::move(tree)),
      variant_(variant),
      regrets_(tree_->num_moves()),
      last_regrets_(variant == CfrVariant::kPredictive ? regrets_.size() : 0),
      weights_(regrets_),
      plan_(regrets_),
      scratch_(regrets_),
      plans_(tree_->num_moves()),
      squares_(tree_->num_decisions()),
      point_(tree_->num_elements()) {
  FindPoint();
}

void CounterfactualLearner::Observe(In loss) {
  ++rounds_;
  tree_->Gather(loss, scratch_);
  if (variant_ == CfrVariant::kPredictive) {
    UpdateRegrets<CfrVariant::kPredictive>(1);
  } else {
    const double taken = 1 / (std::pow(rounds_, kDiscountExponent) + 1);
    discounted_ += taken;
    UpdateRegrets<CfrVariant::kDiscounted>(1 - taken);
  }
  CountWork(8.0 * tree_->num_moves());
  FindPoint();
  plans_.Add(plan_, rounds_ * rounds_);
}

// Goes up the tree. Each decision's expected cost is added to the move before
// it, so a move's cost is complete by the time that its own decision is met.
template <CfrVariant kVariant>
void CounterfactualLearner::UpdateRegrets(double keep) {
  const DecisionTree& tree = *tree_;
  Vector& costs = scratch_;
  tree.Up([&](int d) {
    const int first = tree.starts[d];
    const int end = tree.starts[d + 1];
    double total = 0;
    double weighted = 0;
    double plain = 0;
    for (int m = first; m < end; ++m) {
      total += weights_[m];
      weighted += weights_[m] * costs[m];
      plain += costs[m];
    }
    const double expected =
        total > 0 ? weighted / total : plain / (end - first);
    costs[tree.parents[d]] += expected;
    double squares = 0;
    for (int m = first; m < end; ++m) {
      const double regret = expected - costs[m];
      const double sum = regrets_[m] + regret;
      if constexpr (kVariant == CfrVariant::kPredictive) {
        const double surprise =
            regret - std::exchange(last_regrets_[m], regret);
        squares += surprise * surprise;
        regrets_[m] = std::max(sum, 0.0);
      } else {
        squares += regret * regret;
        regrets_[m] = std::abs(sum) < kNegligible
                          ? 0
                          : sum * (sum > 0 ? keep : kNegativeKept);
      }
    }
    squares_[d] += squares;
  });
}

void CounterfactualLearner::FindPoint() {
  const bool predicts = variant_ == CfrVariant::kPredictive;
  for (size_t m = 0; m < weights_.size(); ++m) {
    const double weight = regrets_[m] + (predicts ? last_regrets_[m] : 0);
    weights_[m] = weight > kNegligible ? weight : 0;
  }
  tree_->Normalize(weights_, plan_);
  tree_->Lift(plan_, point_);
}

void CounterfactualLearner::WeightedAverage(Out average) {
  plans_.Mean(scratch_);
  tree_->Lift(scratch_, average);
}

// Let S be a decision's sum of squares. By Blackwell's argument, the positive
// part of its stored regrets never has a length above √S. Its true regret for a
// move is at most the stored one plus all that discounting has taken, and so at
// most (1 + discounted)·√S. The regret against a pure plan is the sum of those
// of the decisions that the plan reaches.
double CounterfactualLearner::RegretBound() {
  std::ranges::fill(scratch_, 0.0);
  for (int d = 0; d < tree_->num_decisions(); ++d)
    scratch_[tree_->parents[d]] -= std::sqrt(squares_[d]);
  return (1 + discounted_) * (0 - tree_->AddLeastCosts(scratch_));
}

void CounterfactualLearner::Transfer(const std::string& name,
                                     Archive& archive) {
  archive.Value(name + ".rounds", rounds_);
  archive.Value(name + ".discounted", discounted_);
  archive.Array(name + ".regrets", regrets_);
  archive.Array(name + ".last_regrets", last_regrets_);
  archive.Array(name + ".squares", squares_);
  plans_.Transfer(name + ".plans", archive);
  if (archive.loading()) FindPoint();
}

}  // namespace saddle
