// Both players learn by counterfactual regret minimisation, in turn: the row
// player learns from y(t), and the column player then from x(t + 1).
//
// The regrets that are reported are those of x(t) and y(t) against each other,
// as in the other engines. The row player's bound is its learner's. The column
// player's learner met the losses l(t + 1) in place of l(t), so its bound gains
//
//   Σ y(t)·(l(t) - l(t + 1)) + the most, over y, of y·(l(T + 1) - l(1)).
#include <utility>

#include "core/engines/both_learn.h"
#include "core/engines/engines.h"
#include "core/learning/counterfactual.h"

namespace saddle {
namespace {

class Cfr : public Engine {
 public:
  Cfr(Arena& arena, const char* method, CfrVariant variant)
      : arena_(arena),
        problem_(arena.problem),
        method_(method),
        play_(arena),
        learners_{CounterfactualLearner(problem_.set(0).decisions(), variant),
                  CounterfactualLearner(problem_.set(1).decisions(), variant)},
        first_loss_(problem_.size(1)),
        move_costs_(learners_[1].tree().num_moves()) {
    for (const int p : {0, 1}) {
      points_[p].resize(problem_.size(p));
      losses_[p].resize(problem_.size(p));
    }
    problem_.Cost(1, learners_[0].point(), first_loss_);
    next_loss_ = first_loss_;
  }

  void Step(Round& round) override {
    arena_.Both(problem_.size(0), [&](int p) {
      if (p == 0) {
        problem_.Cost(0, learners_[1].point(), losses_[0]);
      } else {
        losses_[1] = next_loss_;
      }
      play_.Measure(p, losses_[p]);
      if (play_.rounds() > 0) {
        learners_[p].WeightedAverage(points_[p]);
        arena_.certificate.OfferPoint(p, points_[p]);
      }
      points_[p] = learners_[p].point();
    });
    // Nothing below can be interrupted.
    learners_[0].Observe(losses_[0]);
    problem_.Cost(1, learners_[0].point(), next_loss_);
    std::array<double, 2> bounds{};
    double lag = 0;
    arena_.Both(problem_.size(0), [&](int p) {
      if (p == 0) {
        lag = ExtendLag();
      } else {
        learners_[1].Observe(next_loss_);
      }
      bounds[p] = learners_[p].RegretBound();
    });
    play_.Commit({points_[0], points_[1]}, {losses_[0], losses_[1]},
                 {bounds[0], std::max(bounds[1] + lag, 0.0)}, std::nullopt,
                 round);
    round.method = method_;
  }

  void Transfer(Archive& archive) override {
    play_.Transfer(archive);
    for (const int p : {0, 1})
      learners_[p].Transfer(std::string("cfr.") + PlayerName(p), archive);
    archive.Value("cfr.lag", lag_);
    if (archive.loading()) problem_.Cost(1, learners_[0].point(), next_loss_);
  }

 private:
  // Adds this round to `lag_`. Returns the amount to add to the column player's
  // regret bound, by the formula above the class.
  double ExtendLag() {
    change_.resize(next_loss_.size());
    Combine(1, losses_[1], -1, next_loss_, change_);
    lag_ += Dot(points_[1], change_);
    Combine(1, first_loss_, -1, next_loss_, change_);
    const DecisionTree& tree = learners_[1].tree();
    tree.Gather(change_, move_costs_);
    return lag_ - tree.AddLeastCosts(move_costs_);
  }

  Arena& arena_;
  const Problem& problem_;
  const char* method_;
  BothLearn play_;
  std::array<CounterfactualLearner, 2> learners_;
  std::array<Vector, 2> points_;
  std::array<Vector, 2> losses_;
  // The column player's l(1) and l(T + 1).
  Vector first_loss_;
  Vector next_loss_;
  double lag_ = 0;  // Σ y(t)·(l(t) - l(t + 1)).
  Vector change_;
  Vector move_costs_;
};

}  // namespace

std::unique_ptr<Engine> NewDiscountedCfr(Arena& arena) {
  return std::make_unique<Cfr>(arena, "cfr", CfrVariant::kDiscounted);
}

std::unique_ptr<Engine> NewPredictiveCfr(Arena& arena) {
  return std::make_unique<Cfr>(arena, "cfr-predictive",
                               CfrVariant::kPredictive);
}

}  // namespace saddle
