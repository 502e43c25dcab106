#include "core/counting/plan_counter.h"

#include <cmath>

#include "core/base/abort.h"
#include "core/base/wide.h"
#include "core/linear/blas.h"

namespace saddle {
namespace {

// Let W(m) be the weight of move m times, for each decision that follows it,
// the sum of W over that decision's moves. A random plan then picks among a
// decision's moves in proportion to W, and log Z is log W(0).
class PlanCounter : public Counter {
 public:
  explicit PlanCounter(const DecisionTree& tree)
      : tree_(tree),
        logs_(tree.num_moves()),
        onward_(logs_.size()),
        chances_(logs_),
        plan_(logs_) {}

  std::optional<double> Marginals(In log_weights, Random& /*random*/,
                                  Out marginals) override {
    Weigh(log_weights);
    tree_.Normalize(chances_, plan_);
    tree_.Lift(plan_, marginals);
    return Log(onward_[0]);
  }

  bool Sample(In log_weights, Random& random, Out vertex) override {
    Weigh(log_weights);
    DrawPlan(tree_, chances_, random, logs_, vertex);
    return true;
  }

  Differentiator NewDifferentiator() override {
    return std::bind_front(&PlanCounter::Differentiate, this);
  }

 private:
  void Weigh(In log_weights) {
    CheckInterrupt();
    tree_.Gather(log_weights, logs_);
    Exp(logs_, 0, onward_.data());
    for (int d = tree_.num_decisions() - 1; d >= 0; --d) {
      Wide sum;
      for (const Wide weight : tree_.Moves(d, std::span(onward_)))
        sum += weight;
      sum = Normalized(sum);
      const Wide inverse = Reciprocal(sum);
      for (int m = tree_.starts[d]; m < tree_.starts[d + 1]; ++m)
        chances_[m] = ToDouble(inverse * onward_[m]);
      Wide& parent = onward_[tree_.parents[d]];
      parent = Normalized(parent * sum);
    }
    CountWork(15.0 * tree_.num_moves());
  }

  // Finds each column of the covariance by differentiating the upward and the
  // downward pass with respect to one element's score.
  void Differentiate(In /*scores*/, In /*point*/, Covariance& covariance) {
    const std::vector<int>& elements = covariance.elements;
    const int n = Size(elements);
    const View<double> out = Zeros(covariance.entries, n, n);
    Vector change(plan_.size());
    Vector means(tree_.num_decisions());
    WorkMeter meter;
    for (int j = 0; j < n; ++j) {
      // In the upward pass, `change` holds the derivative of log W.
      std::ranges::fill(change, 0.0);
      change[tree_.move_of[elements[j]]] = tree_.share_of[elements[j]];
      for (int d = tree_.num_decisions() - 1; d >= 0; --d) {
        means[d] =
            Dot(tree_.Moves(d, In(chances_)), tree_.Moves(d, In(change)));
        change[tree_.parents[d]] += means[d];
      }
      // In the downward pass, it holds the derivative of the plan's logarithm.
      change[0] = 0;
      for (int d = 0; d < tree_.num_decisions(); ++d) {
        for (double& move : tree_.Moves(d, Out(change)))
          move += change[tree_.parents[d]] - means[d];
      }
      for (int i = j; i < n; ++i) {
        const int move = tree_.move_of[elements[i]];
        out(i, j) = tree_.share_of[elements[i]] * plan_[move] * change[move];
      }
      meter.Add(8 * change.size());
    }
  }

  const DecisionTree& tree_;
  Vector logs_;
  std::vector<Wide> onward_;  // W.
  Vector chances_;  // The chance of each move, once its decision is reached.
  Vector plan_;
};

}  // namespace

std::unique_ptr<Counter> NewPlanCounter(const DecisionTree& tree) {
  return std::make_unique<PlanCounter>(tree);
}

void DrawPlan(const DecisionTree& tree, In weights, Random& random, Out plan,
              Out vertex) {
  std::ranges::fill(plan, 0.0);
  plan[0] = 1;
  for (int d = 0; d < tree.num_decisions(); ++d) {
    if (plan[tree.parents[d]] == 0) continue;
    double left = random.Uniform() * Sum(tree.Moves(d, weights));
    int chosen = tree.starts[d];
    for (int m = chosen; m < tree.starts[d + 1] && left >= 0; ++m) {
      if (weights[m] > 0) chosen = m;
      left -= weights[m];
    }
    plan[chosen] = 1;
  }
  tree.Lift(plan, vertex);
}

}  // namespace saddle
