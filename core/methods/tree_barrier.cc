// Mehrotra's predictor-corrector for two decision trees, with a factorisation
// that follows the trees (core/trees/tree_fronts.h). A round is one step.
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
// this times the start's gap over its own. With 3 it saved fewer steps, and
// with 0.3 it lost some.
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
// If the true gap still grows by kBreakdown in a step, the step is made again
// with kTreeStiffening times as much.
constexpr double kBreakdown = 10;
constexpr double kTreeStiffening = 30;
constexpr double kMostTreeRegularization = 1e-3;
// The method takes 10 to 40 steps when it works. It has stalled if its own gap
// is under kStalled times the true one.
constexpr int kMaxTreeSteps = 100;
constexpr double kStalled = 1e-8;
// Once the relative gap is under kRoundBelow, the plans that are offered leave
// out each move whose chance, at its decision, is under kFading and has just
// halved. Users then see exact zeros. That can cost a digit, so the plans as
// they are come back if the gap is kGiveUpRounding times the target.
constexpr double kRoundBelow = 1e-5;
constexpr double kFading = 1e-3;
constexpr double kGiveUpRounding = 1e-3;

// By player. A player's x and the opponent's s, which follows from it, move by
// the same share of their direction.
using Lengths = std::array<double, 2>;

const TreeFronts& FrontsOf(Survey& survey) {
  const TreeFronts* fronts = survey.tree_fronts();
  if (fronts == nullptr)
    throw Abort{absl::ResourceExhaustedError(
        "the factor of this game tree is too large for tree-barrier. Use auto "
        "or cfr.")};
  return *fronts;
}

class TreeBarrier : public Engine {
 public:
  explicit TreeBarrier(Arena& arena)
      : arena_(arena),
        problem_(arena.problem),
        fronts_(FrontsOf(arena.survey)),
        memory_(arena.memory,
                fronts_.Bytes() + 110.0 * fronts_.num_variables()),
        system_(fronts_, arena.threads),
        weights_(fronts_.num_variables()),
        payoffs_(weights_),
        targets_(weights_),
        dx_(weights_),
        ds_(weights_),
        at_{weights_, weights_, weights_},
        next_(at_) {
    for (const int p : {0, 1}) {
      points_[p].resize(problem_.size(p));
      opposing_costs_[p].resize(problem_.size(1 - p));
    }
    Start();
  }

  void Step(Round& round) override {
    round.method = "tree-barrier";
    ForEachPlayer([&](int /*p*/, int first, int end) {
      for (int m = first; m < end; ++m)
        dx_[m] = at_.s[m] / at_.x[m] + regularization_ * payoffs_[m];
    });
    system_.Factor(dx_);
    const Lengths longest = ChooseDirection();
    Lengths lengths = Advance(longest, /*bold=*/true);
    if (!(next_.gap() <= kMostUnderstated * Dot(next_.x, next_.s)))
      lengths = Advance(longest, /*bold=*/false);
    if (!(next_.gap() <= kBreakdown * at_.gap())) {
      regularization_ *= kTreeStiffening;
      return;
    }
    const double own_gap = Dot(next_.x, next_.s);
    const bool rounded = own_gap < kRoundBelow * arena_.certificate.scale();
    arena_.Both(Size(dx_), [&](int p) {
      if (!rounded || own_gap < kGiveUpRounding * arena_.target ||
          arena_.target == 0)
        arena_.certificate.Record(p, points_[p], next_.guarantees[p]);
      if (rounded) OfferRounded(p, lengths[p]);
      PlayerOf(round, p).iterate = points_[p];
    });
    std::swap(at_, next_);
    steps_ = own_gap > kStalled * at_.gap() && at_.gap() > 0 ? steps_ + 1
                                                             : kMaxTreeSteps;
    if (!finished()) return;
    for (const int p : {0, 1}) {
      fronts_.trees[p]->Lift(Of(p, at_.x), points_[p]);
      arena_.certificate.Record(p, points_[p], at_.guarantees[p]);
    }
  }

  bool finished() const override {
    return steps_ >= kMaxTreeSteps || regularization_ > kMostTreeRegularization;
  }

  void Transfer(Archive& archive) override {
    archive.Array("tree_barrier.x", at_.x);
    archive.Array("tree_barrier.s", at_.s);
    archive.Value("tree_barrier.steps", steps_);
    archive.Value("tree_barrier.regularization", regularization_);
    if (archive.loading()) Price(at_);
  }

 private:
  // Vectors hold the row player's moves, and then the column player's.
  struct Point {
    double gap() const { return guarantees[0] + guarantees[1]; }

    Vector x;
    Vector s;
    Vector costs;
    std::array<double, 2> guarantees{};
  };

  Out Of(int p, Vector& values) const {
    return Out(values).subspan(p == 0 ? 0 : fronts_.trees[0]->num_moves(),
                               fronts_.trees[p]->num_moves());
  }

  // Calls visit(p, first, end) with each player's moves but the start.
  template <class Visit>
  void ForEachPlayer(Visit visit) {
    // These loops are quick, so it takes more of them to repay a second thread.
    arena_.Both(Size(dx_) / 10.0, [&](int p) {
      const int start = p * fronts_.trees[0]->num_moves();
      visit(p, start + 1, start + fronts_.trees[p]->num_moves());
    });
  }

  // Finds the costs and the guarantees of `point.x`, and leaves its elements'
  // amounts in `points_`. Uses `targets_` as scratch.
  void Price(Point& point) {
    arena_.Both(Size(dx_), [&](int p) {
      const DecisionTree& opponent = *fronts_.trees[1 - p];
      fronts_.trees[p]->Lift(Of(p, point.x), points_[p]);
      problem_.Cost(1 - p, points_[p], opposing_costs_[p]);
      opponent.Gather(opposing_costs_[p], Of(1 - p, point.costs));
      Copy(Of(1 - p, point.costs), Of(1 - p, targets_));
      point.guarantees[p] = Dot(problem_.linear(p), points_[p]) -
                            opponent.AddLeastCosts(Of(1 - p, targets_));
    });
  }

  // Starts at the plans that make Σ w·log x largest. There each move's chance
  // is in proportion to the weight at and below it.
  void Start() {
    arena_.Both(Size(dx_), [&](int p) {
      const DecisionTree& tree = *fronts_.trees[p];
      const Out weights = Of(p, weights_);
      const Out x = Of(p, at_.x);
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
    Price(at_);
    if (arena_.BothHaveStarts()) MoveTowardStart();
    const double margin = kStartingMargin * std::max(at_.gap(), kLeastFirstGap);
    for (const int p : {0, 1}) {
      const DecisionTree& tree = *fronts_.trees[p];
      const Out onward_costs = Of(p, targets_);
      for (int d = 0; d < tree.num_decisions(); ++d) {
        const double least = std::ranges::min(tree.Moves(d, onward_costs));
        for (int m = tree.starts[d]; m < tree.starts[d + 1]; ++m)
          Of(p, at_.s)[m] = onward_costs[m] - least +
                            margin * Of(p, weights_)[m] / Of(p, at_.x)[m];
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
      fronts_.trees[p]->Lower(arena_.start(p), Of(p, dx_));
      Combine(middle, Of(p, at_.x), 1 - middle, Of(p, dx_), Of(p, at_.x));
    }
    std::ranges::fill(dx_, 0.0);
    Price(at_);
  }

  // The predictor aims at x·s = 0. How far it gets sets the corrector's aim, by
  // Mehrotra's cube.
  Lengths ChooseDirection() {
    std::ranges::fill(targets_, 0.0);
    const Lengths lengths = FindDirection();
    std::array<double, 2> left{};
    ForEachPlayer([&](int p, int first, int end) {
      double sum = 0;
#pragma omp simd reduction(+ : sum)
      for (int m = first; m < end; ++m)
        sum += (at_.x[m] + lengths[p] * dx_[m]) *
               (at_.s[m] + lengths[1 - p] * ds_[m]);
      left[p] = sum;
    });
    const double gap = Dot(at_.x, at_.s);
    const double aim =
        gap > 0 ? gap * std::pow((left[0] + left[1]) / gap, 3) : 0;
    ForEachPlayer([&](int /*p*/, int first, int end) {
      for (int m = first; m < end; ++m)
        targets_[m] = aim * weights_[m] - dx_[m] * ds_[m];
    });
    return FindDirection();
  }

  // Newton's direction toward x·s = targets. Returns how far it can be
  // followed, up to 1, before an x or an s is 0.
  Lengths FindDirection() {
    CheckInterrupt();
    ForEachPlayer([&](int /*p*/, int first, int end) {
      for (int m = first; m < end; ++m)
        dx_[m] = targets_[m] / at_.x[m] - at_.costs[m];
    });
    system_.Solve(dx_);
    std::array<double, 2> x_falls{};
    std::array<double, 2> s_falls{};
    ForEachPlayer([&](int p, int first, int end) {
      double x_fall = 1;
      double s_fall = 1;
#pragma omp simd reduction(max : x_fall, s_fall)
      for (int m = first; m < end; ++m) {
        const double inverse = 1 / at_.x[m];
        ds_[m] = (targets_[m] - at_.s[m] * dx_[m]) * inverse - at_.s[m];
        x_fall = std::max(x_fall, -dx_[m] * inverse);
        s_fall = std::max(s_fall, -ds_[m] / at_.s[m]);
      }
      x_falls[p] = x_fall;
      s_falls[p] = s_fall;
    });
    return {1 / std::max(x_falls[0], s_falls[1]),
            1 / std::max(x_falls[1], s_falls[0])};
  }

  // Sets `next_`, and returns the lengths that it took. A bold step of length a
  // shrinks nothing by more than 1 - a, which is what it should do to the gap.
  Lengths Advance(Lengths lengths, bool bold) {
    for (double& length : lengths) {
      // A direction that is blocked within its first half is trusted less.
      if (bold) length += kOvershoot * (1 - length) * std::min(1.0, 2 * length);
      length *= kLongestStep;
    }
    const double fastest_fall = bold ? 1 : kInfinity;
    ForEachPlayer([&](int p, int first, int end) {
      const double a = lengths[p];
      const double b = lengths[1 - p];
      for (int m = first; m < end; ++m) {
        next_.x[m] = at_.x[m] + a * std::max(dx_[m], -fastest_fall * at_.x[m]);
        next_.s[m] = at_.s[m] + b * std::max(ds_[m], -fastest_fall * at_.s[m]);
      }
      fronts_.trees[p]->Normalize(Of(p, next_.x), Of(p, next_.x));
    });
    Price(next_);
    return lengths;
  }

  // Uses `targets_` as scratch.
  void OfferRounded(int p, double length) {
    const DecisionTree& tree = *fronts_.trees[p];
    const In before = Of(p, at_.x);
    const In after = Of(p, next_.x);
    const Out plan = Of(p, targets_);
    Combine(1, before, length / kLongestStep, Of(p, dx_), plan);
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
  Vector weights_;
  // For each move, the largest sum of |payoffs| that it or a later move has.
  Vector payoffs_;
  Vector targets_;
  Vector dx_;
  Vector ds_;
  Point at_;
  Point next_;
  // By element.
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

std::optional<double> TreeBarrierOpening(Survey& survey) {
  if (survey.BothArePolymatroids() || survey.size() < kLeastForTreeMethods ||
      survey.tree_fronts() == nullptr)
    return std::nullopt;
  return kInfinity;
}

}  // namespace

Method TreeBarrierMethod() {
  return {"tree-barrier", Lane::kExact, TreeBarrierLacks, TreeBarrierOpening,
          MakeEngine<TreeBarrier>};
}

}  // namespace saddle
