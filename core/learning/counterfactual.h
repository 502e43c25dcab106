// Counterfactual regret minimisation (Zinkevich, Johanson, Bowling and
// Piccione, "Regret minimization in games with incomplete information"). Each
// decision of a tree learns by regret matching, from the cost of what follows
// each of its moves.
#ifndef CORE_LEARNING_COUNTERFACTUAL_H_
#define CORE_LEARNING_COUNTERFACTUAL_H_

#include <array>
#include <memory>
#include <string>

#include "core/base/running_sum.h"
#include "core/trees/decision_tree.h"

namespace saddle {

enum class CfrVariant {
  // Brown and Sandholm, "Solving imperfect-information games via discounted
  // regret minimization", with their exponents 1.5, 0 and 2.
  kDiscounted,
  // Farina, Kroer and Sandholm, "Faster game solving via predictive Blackwell
  // approachability". It expects each round's regrets to repeat.
  kPredictive,
};

// Runs CFR for one player. None of its member functions can be interrupted.
class CounterfactualLearner {
 public:
  CounterfactualLearner(std::shared_ptr<const DecisionTree> tree,
                        CfrVariant variant);

  const DecisionTree& tree() const { return *tree_; }
  // The point to play next.
  const Vector& point() const { return point_; }
  // Takes the loss that point() met, and moves on to the next point.
  void Observe(In loss);
  // The average of the points, in which round t weighs t². It converges much
  // sooner than the plain average. Requires a round to have been observed.
  void WeightedAverage(Out average);
  // A proven bound on the regret of the points so far.
  double RegretBound();

  void Transfer(const std::string& name, Archive& archive);

 private:
  template <CfrVariant kVariant>
  void UpdateRegrets(double keep);
  void FindPoint();

  std::shared_ptr<const DecisionTree> tree_;
  CfrVariant variant_;
  double rounds_ = 0;
  // These vectors have an entry for each move.
  Vector regrets_;  // The cumulative regrets, discounted or cut off at 0.
  // The last round's regrets. Only the predictive variant keeps them.
  Vector last_regrets_;
  Vector weights_;  // Each decision plays in proportion to these.
  Vector plan_;
  Vector scratch_;
  RunningSum plans_;
  // For each decision, the sum of the squares of its regrets so far. The
  // predictive variant subtracts its prediction from each regret first.
  Vector squares_;
  double discounted_ = 0;  // The sum of the shares that discounting has taken.
  Vector point_;
};

}  // namespace saddle

#endif  // CORE_LEARNING_COUNTERFACTUAL_H_
