// The interior-point method (core/linear/mehrotra.h) for two decision trees,
// with a factorisation that follows the trees (core/trees/tree_fronts.h). A
// round is one step.
//
// Each move has its chance x, and a slack s that stands for how much more the
// move costs than the best one at its decision. The plans are optimal once
// every x·s is 0, and the sum of those products is the method's own idea of the
// gap. The steps aim for x·s in proportion to a weight w. The plans are
// feasible throughout, so every step gives bounds.
#include <algorithm>
#include <cmath>
#include <utility>

#include "core/base/abort.h"
#include "core/linear/mehrotra.h"
#include "core/methods/method.h"
#include "core/trees/tree_system.h"

namespace saddle {
namespace {

// The numbers were tuned on poker, dice, Goofspiel and random trees.

// A move's weight is its chance under even play, to this power. With equal
// weights, the many deep moves pull the start far from sensible play.
constexpr double kWeightExponent = 0.7;
// In a very deep tree that chance is raised to this, so that it cannot
// underflow.
constexpr double kLeastChance = 1e-9;
// The first slacks are the true ones, raised by this share of the first gap.
constexpr double kStartingMargin = 0.5;
constexpr double kLeastFirstGap = 1e-12;
// A caller's start is mixed with the middle of the sets. The middle's share is
// kMiddleShare times the ratio of the start's gap to the middle's gap. A value
// of 3 saved fewer steps, and 0.3 added some.
constexpr double kMiddleShare = 30;
constexpr double kLeastMiddle = 1e-6;
// A step that stops before the first x or s reaches 0 is often short. A bold
// one goes on for kOvershoot of the rest of the way, and holds back the few
// that would fall too far. That saves as many steps as Gondzio's correctors do,
// but the slacks then drift from the costs. So it is given up for the plain
// step if the true gap is over kMostUnderstated times the method's own.
constexpr double kOvershoot = 0.8;
constexpr double kMostUnderstated = 2;
constexpr double kLongestStep = 0.99;
// Each move's diagonal gains this share of its payoffs. Under about 1e-8, the
// root of a double's precision, the factor loses all its digits near the end.
constexpr double kTreeRegularization = 1e-7;
// If the true gap still grows by a factor of kBreakdown in a step, the step is
// made again with kTreeStiffening times the regularisation.
constexpr double kBreakdown = 10;
constexpr double kTreeStiffening = 30;
constexpr double kMostTreeRegularization = 1e-3;
// The method takes 10 to 40 steps when it works. It has stalled if its own gap
// is under kStalled times the true one.
constexpr int kMaxTreeSteps = 100;
constexpr double kStalled = 1e-8;
// Once the relative gap is under kRoundBelow, the plans that are offered leave
// out each move whose chance, at its decision, is under kFading and has just
// halved. Users then see exact zeros. That can cost a digit, so the unrounded
// plans are offered too once the method's own gap is under kGiveUpRounding
// times the target.
constexpr double kRoundBelow = 1e-5;
constexpr double kFading = 1e-3;
constexpr double kGiveUpRounding = 1e-3;

const TreeFronts& FrontsOf(Survey& survey) {
  const TreeFronts* fronts = survey.tree_fronts();
  if (fronts == nullptr)
    throw Abort{absl::ResourceExhaustedError(
        "the factor of this game tree is too large for tree-barrier. Use auto "
        "or cfr.")};
  return *fronts;
}

// Vectors hold the row player's moves, and then the column player's. A player's
// x and the opponent's s, which follows from it, take steps of the same length.
class TreeBarrier : public Engine, private Mehrotra {
 public:
  explicit TreeBarrier(Arena& arena)
      : Mehrotra(/*correctors=*/0, /*reach=*/0),
        arena_(arena),
        problem_(arena.problem),
        fronts_(FrontsOf(arena.survey)),
        memory_(arena.memory,
                fronts_.Bytes() + 120.0 * fronts_.num_variables()),
        system_(fronts_),
        payoffs_(fronts_.num_variables()),
        scratch_(payoffs_),
        next_x_(payoffs_),
        next_s_(payoffs_),
        at_{payoffs_},
        next_(at_) {
    x_ = s_ = weights_ = payoffs_;
    split_ = fronts_.trees[0]->num_moves();
    for (const int p : {0, 1}) {
      points_[p].resize(problem_.size(p));
      opposing_costs_[p].resize(problem_.size(1 - p));
    }
    Start();
  }

  void Step(Round& round) override {
    round.method = "tree-barrier";
    const Direction& d = ChooseDirection();
    Lengths lengths = Advance(d, /*bold=*/true);
    if (!(next_.gap() <= kMostUnderstated * Dot(next_x_, next_s_)))
      lengths = Advance(d, /*bold=*/false);
    if (!(next_.gap() <= kBreakdown * at_.gap())) {
      regularization_ *= kTreeStiffening;
      return;
    }
    const double own_gap = Dot(next_x_, next_s_);
    const bool rounded = own_gap < kRoundBelow * arena_.certificate.scale();
    arena_.Both(Size(x_), [&](int p) {
      if (!rounded || own_gap < kGiveUpRounding * arena_.target ||
          arena_.target == 0)
        arena_.certificate.Record(p, points_[p], next_.guarantees[p]);
      if (rounded) OfferRounded(p, d, lengths[p]);
      PlayerOf(round, p).iterate = points_[p];
    });
    std::swap(at_, next_);
    std::swap(x_, next_x_);
    std::swap(s_, next_s_);
    steps_ = own_gap > kStalled * at_.gap() && at_.gap() > 0 ? steps_ + 1
                                                             : kMaxTreeSteps;
    if (!finished()) return;
    for (const int p : {0, 1}) {
      fronts_.trees[p]->Lift(Of(p, x_), points_[p]);
      arena_.certificate.Record(p, points_[p], at_.guarantees[p]);
    }
  }

  bool finished() const override {
    return steps_ >= kMaxTreeSteps || regularization_ > kMostTreeRegularization;
  }

  void Transfer(Archive& archive) override {
    archive.Array("tree_barrier.x", x_);
    archive.Array("tree_barrier.s", s_);
    archive.Value("tree_barrier.steps", steps_);
    archive.Value("tree_barrier.regularization", regularization_);
    if (archive.loading()) Price(x_, at_);
  }

 private:
  // What a pair of plans costs.
  struct Prices {
    double gap() const { return guarantees[0] + guarantees[1]; }

    Vector costs;
    std::array<double, 2> guarantees{};
  };

  template <class Values>
  decltype(std::span(std::declval<Values&>())) Of(int p, Values& values) const {
    return std::span(values).subspan(p == 0 ? 0 : split_,
                                     fronts_.trees[p]->num_moves());
  }

  template <class Visit>
  void ForEachMove(Visit visit) {
    ParallelRanges(Size(x_), 2, [&](int first, int end) {
#pragma omp simd
      for (int m = first; m < end; ++m) visit(m);
    });
  }

  // Finds the costs and the guarantees of `x`, and leaves its elements'
  // amounts in `points_`. Uses `scratch_` as scratch.
  void Price(const Vector& x, Prices& point) {
    arena_.Both(Size(x_), [&](int p) {
      const DecisionTree& opponent = *fronts_.trees[1 - p];
      fronts_.trees[p]->Lift(Of(p, x), points_[p]);
      problem_.Cost(1 - p, points_[p], opposing_costs_[p]);
      opponent.Gather(opposing_costs_[p], Of(1 - p, point.costs));
      Copy(Of(1 - p, point.costs), Of(1 - p, scratch_));
      point.guarantees[p] = Dot(problem_.linear(p), points_[p]) -
                            opponent.AddLeastCosts(Of(1 - p, scratch_));
    });
  }

  // Starts at the plans that make Σ w·log x largest. There each move's chance
  // is in proportion to the weight at and below it.
  void Start() {
    arena_.Both(Size(x_), [&](int p) {
      const DecisionTree& tree = *fronts_.trees[p];
      const Out weights = Of(p, weights_);
      const Out x = Of(p, x_);
      tree.Normalize(weights, weights);
      for (double& weight : weights)
        weight = std::pow(std::max(weight, kLeastChance), kWeightExponent);
      weights[0] = 0;
      Copy(weights, x);
      for (int d = tree.num_decisions() - 1; d >= 0; --d)
        x[tree.parents[d]] += Sum(tree.Moves(d, x));
      tree.Normalize(x, x);
      problem_.loss().ApplyAbsolute(
          1 - p, Vector(problem_.size(1 - p), 1 / problem_.unit()), points_[p]);
      const Out payoffs = Of(p, payoffs_);
      tree.Gather(points_[p], payoffs);
      for (int d = tree.num_decisions() - 1; d >= 0; --d) {
        double& parent = payoffs[tree.parents[d]];
        parent = std::max(parent, MaxAbs(tree.Moves(d, payoffs)));
      }
    });
    Scale(1 / std::max(Sum(weights_), 1.0), weights_, weights_);
    Price(x_, at_);
    if (arena_.BothHaveStarts()) MoveTowardStart();
    const double margin = kStartingMargin * std::max(at_.gap(), kLeastFirstGap);
    for (const int p : {0, 1}) {
      const DecisionTree& tree = *fronts_.trees[p];
      const Out onward_costs = Of(p, scratch_);
      for (int d = 0; d < tree.num_decisions(); ++d) {
        const double least = std::ranges::min(tree.Moves(d, onward_costs));
        for (int m = tree.starts[d]; m < tree.starts[d + 1]; ++m)
          Of(p, s_)[m] = onward_costs[m] - least +
                         margin * Of(p, weights_)[m] / Of(p, x_)[m];
      }
    }
  }

  // The method must stay inside the sets, so it mixes the caller's start with
  // the middle. The better that start is, the less of the middle it takes.
  void MoveTowardStart() {
    const double middle = std::clamp(kMiddleShare * arena_.certificate.gap() /
                                         std::max(at_.gap(), kLeastFirstGap),
                                     kLeastMiddle, 1.0);
    for (const int p : {0, 1}) {
      fronts_.trees[p]->Lower(arena_.start(p), Of(p, next_x_));
      Combine(middle, Of(p, x_), 1 - middle, Of(p, next_x_), Of(p, x_));
    }
    Price(x_, at_);
  }

  void Factor() override {
    ForEachMove([&](int m) {
      scratch_[m] = s_[m] / x_[m] + regularization_ * payoffs_[m];
    });
    system_.Factor(scratch_);
  }

  void Solve(Direction& d) override {
    ForEachMove([&](int m) { d.dx[m] = d.targets[m] / x_[m] - at_.costs[m]; });
    system_.Solve(d.dx);
    ForEachMove([&](int m) {
      d.ds[m] = (d.targets[m] - s_[m] * d.dx[m]) / x_[m] - s_[m];
    });
  }

  // Sets next_x_, next_s_ and next_ by a step along `d`, and returns the two
  // step lengths. A `bold` step of length a leaves each x and s at least 1 - a
  // of its value, which is the factor by which the gap should shrink.
  Lengths Advance(const Direction& d, bool bold) {
    Lengths lengths = d.longest;
    for (double& length : lengths) {
      length = std::min(length, 1.0);
      // A direction that is blocked within its first half is trusted less.
      if (bold) length += kOvershoot * (1 - length) * std::min(1.0, 2 * length);
      length *= kLongestStep;
    }
    const double fastest_fall = bold ? 1 : kInfinity;
    arena_.Both(Size(x_) / 10.0, [&](int p) {
      const double a = lengths[p];
      const double b = lengths[1 - p];
      for (int m = p * split_, end = p == 0 ? split_ : Size(x_); m < end; ++m) {
        next_x_[m] = x_[m] + a * std::max(d.dx[m], -fastest_fall * x_[m]);
        next_s_[m] = s_[m] + b * std::max(d.ds[m], -fastest_fall * s_[m]);
      }
      fronts_.trees[p]->Normalize(Of(p, next_x_), Of(p, next_x_));
    });
    Price(next_x_, next_);
    return lengths;
  }

  // Offers p's next plan with its fading moves set to 0, as kFading describes.
  // Overwrites `scratch_`.
  void OfferRounded(int p, const Direction& direction, double length) {
    const DecisionTree& tree = *fronts_.trees[p];
    const In before = Of(p, x_);
    const In after = Of(p, next_x_);
    const Out plan = Of(p, scratch_);
    Combine(1, before, length / kLongestStep, Of(p, direction.dx), plan);
    for (int d = 0; d < tree.num_decisions(); ++d) {
      for (int m = tree.starts[d]; m < tree.starts[d + 1]; ++m) {
        const bool fades = after[m] < kFading * after[tree.parents[d]] &&
                           after[m] < before[m] / 2;
        if (fades || !(plan[m] > 0)) plan[m] = 0;
      }
    }
    tree.Normalize(plan, plan);
    tree.Lift(plan, points_[p]);
    arena_.certificate.OfferPoint(p, points_[p]);
  }

  Arena& arena_;
  const Problem& problem_;
  const TreeFronts& fronts_;
  MemoryCharge memory_;
  TreeSystem system_;
  // For each move, the largest sum of |payoffs| that it or a later move has.
  Vector payoffs_;
  Vector scratch_;
  Vector next_x_;
  Vector next_s_;
  Prices at_;
  Prices next_;
  // These have an entry for each element, and not for each move.
  std::array<Vector, 2> points_;
  std::array<Vector, 2> opposing_costs_;
  int steps_ = 0;
  double regularization_ = kTreeRegularization;
};

const char* TreeBarrierLacks(Survey& survey) {
  return survey.problem().loss().factors().empty()
             ? LacksDecisions(survey)
             : "a loss that is not a product";
}

}  // namespace

Method TreeBarrierMethod() {
  return {"tree-barrier", TreeBarrierLacks, MakeEngine<TreeBarrier>};
}

}  // namespace saddle
