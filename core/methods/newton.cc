// Newton path following. For a growing s it solves
//
//   scores_p + s·Cost(p, point_q) = anchor_p,   point_p = smoother_p(scores_p),
//
// the equilibrium of the game smoothed by 1/s, whose gap falls like 1/s. The
// anchor is where alternating MWU stopped, so most elements start settled. A
// round factors the Jacobian once, and uses it for as many corrections as keep
// shrinking the residual. Once centred, it predicts along the tangent to a
// multiple of s. If the corrector struggles there, it goes back to the last
// centred point and predicts less far.
#include <cmath>
#include <utility>

#include "core/base/abort.h"
#include "core/methods/method.h"
#include "core/methods/newton_system.h"

namespace saddle {
namespace {

// The numbers here were tuned on tree duels of 250 to 2,500 edges, with
// diagonal and dense losses. Residuals are root mean squares, in units of a
// score.

// A point counts as on the path once its residual is under a tolerance in this
// range. The tolerance is relaxed after an easy step and tightened after a
// failed one.
constexpr Interval kTolerances{0.01, 0.3};
constexpr double kRelaxation = 1.3;
constexpr double kTightening = 3;

// Each prediction multiplies s by a growth factor. It is squared after an easy
// step, raised to kCaution after a hard one, and its root is taken after a
// failed one. A step is judged by the factorings that it needed.
constexpr double kFirstGrowth = 4;
constexpr double kLargestGrowth = 10;
constexpr double kCaution = 0.7;
constexpr int kEasyFactorings = 3;
constexpr int kHardFactorings = 5;
constexpr int kMaxFactorings = 8;
// Going far past the target gap would only be harder. The last step aims this
// factor beyond it, and grows s by at least kLeastLastGrowth.
constexpr double kAimPastTarget = 1.3;
constexpr double kLeastLastGrowth = 1.2;
// A prediction is shortened while its residual is over kNewtonReach, but not
// below a growth of kLeastShortenedGrowth.
constexpr double kNewtonReach = 20;
constexpr double kLeastShortenedGrowth = 1.05;

// The path is given up below this growth, or outside this range of s. Past its
// upper end, the scores have no digits left.
constexpr double kStuckGrowth = 1.005;
constexpr Interval kSharpness{1e-3, 1e13};
constexpr double kFirstSharpness = 10;

// Armijo's rule: a correction of length t must shrink the residual by the share
// t·kSufficientDecrease. The first correction after a factoring may be very
// short. That is needed where one player's face is the larger, since a longer
// one would bring the opponent's settled elements back into play. A later
// correction uses an old Jacobian, and must be long to be worth it.
constexpr double kSufficientDecrease = 0.1;
constexpr double kShortestFirstCorrection = 1e-3;
constexpr double kShortestLaterCorrection = 0.4;
// An old Jacobian is kept while each correction shrinks the residual this much.
constexpr double kGoodContraction = 0.5;

// Under a dense loss, MWU's scores push many elements out too far, so the
// anchor is only this share of them.
constexpr double kDenseAnchorShare = 0.25;

bool IsFinite(const VectorPair& pair) {
  return std::isfinite(AbsSum(pair[0]) + AbsSum(pair[1]));
}

class Newton : public Engine {
 public:
  explicit Newton(Arena& arena)
      : arena_(arena),
        problem_(arena.problem),
        play_(arena.survey.smooth_play()),
        system_(arena),
        anchor_(play_.scores) {
    if (problem_.loss().dense()) {
      for (Vector& side : anchor_) Scale(kDenseAnchorShare, side, side);
    }
    scores_ = centre_.scores = centre_.tangent = anchor_;
    here_ = trial_ = {scores_, scores_, scores_, scores_};
  }

  void Step(Round& round) override {
    round.method = "newton";
    here_.scores = scores_;
    Evaluate(here_);
    const bool factored = system_.Factor(here_.scores, here_.points, s_);
    const bool moved = factored && Correct();
    arena_.Both(problem_.size(0), [&](int p) {
      arena_.certificate.Offer(p, here_.points[p], here_.costs[1 - p]);
    });
    for (const int p : {0, 1}) PlayerOf(round, p).iterate = here_.points[p];
    ++factorings_;
    if (factored && here_.norm <= tolerance_) {
      StepAccepted();
    } else if (moved && factorings_ < kMaxFactorings) {
      scores_ = here_.scores;
    } else {
      StepRejected();
    }
    if (Stuck() && anchored_) DropAnchor();
  }

  bool finished() const override { return Stuck(); }

  void Transfer(Archive& archive) override {
    for (const int p : {0, 1}) {
      const std::string name = std::string("newton.") + PlayerName(p);
      archive.Array(name + ".scores", scores_[p]);
      archive.Array(name + ".anchor", anchor_[p]);
      archive.Array(name + ".centre", centre_.scores[p]);
      archive.Array(name + ".tangent", centre_.tangent[p]);
    }
    archive.Value("newton.anchored", anchored_);
    archive.Value("newton.s", s_);
    archive.Value("newton.centre_s", centre_.s);
    archive.Value("newton.centred", tolerance_);
    archive.Value("newton.growth", growth_);
    archive.Value("newton.factorings", factorings_);
  }

 private:
  struct Point {
    VectorPair scores;
    VectorPair points;
    VectorPair costs;
    VectorPair residuals;
    double norm = 0;
  };
  // The last point that was on the path.
  struct Centre {
    VectorPair scores;
    VectorPair tangent;  // The derivative of the scores by s.
    double s = 0;        // 0 until there is one.
  };

  bool Stuck() const {
    return growth_ < kStuckGrowth || s_ > kSharpness.high ||
           s_ < kSharpness.low;
  }

  // Starts again from the middle of the sets. That path is longer, but has
  // gentler bends.
  void DropAnchor() {
    for (Vector& side : anchor_) std::fill(side.begin(), side.end(), 0.0);
    scores_ = anchor_;
    anchored_ = false;
    s_ = 1;
    centre_.s = 0;
    factorings_ = 0;
    growth_ = kFirstGrowth;
  }

  // Fills in the rest of `at` from its scores.
  void Evaluate(Point& at) {
    CheckInterrupt();
    arena_.Both(2.0 * problem_.size(0), [&](int p) {
      const int q = 1 - p;
      play_.smoothers[p]->Evaluate(at.scores[p], at.points[p]);
      FlushTiny(at.points[p]);
      problem_.Cost(q, at.points[p], at.costs[q]);
      for (int e = 0; e < problem_.size(q); ++e)
        at.residuals[q][e] =
            at.scores[q][e] + s_ * at.costs[q][e] - anchor_[q][e];
    });
    at.norm = std::sqrt((Dot(at.residuals[0], at.residuals[0]) +
                         Dot(at.residuals[1], at.residuals[1])) /
                        std::max(1, problem_.size(0) + problem_.size(1)));
  }

  // Moves `here_` toward the path. Returns whether the residual fell.
  bool Correct() {
    for (bool first = true; here_.norm > tolerance_; first = false) {
      VectorPair direction = here_.residuals;
      system_.Solve(direction);
      const double before = here_.norm;
      const double shortest =
          first ? kShortestFirstCorrection : kShortestLaterCorrection;
      if (!IsFinite(direction) || !Descend(direction, shortest)) return !first;
      if (!first && here_.norm > kGoodContraction * before) break;
    }
    return true;
  }

  // Moves `here_` against `direction`, halving the length until that helps.
  bool Descend(const VectorPair& direction, double shortest) {
    for (double length = 1; length >= shortest; length /= 2) {
      for (const int p : {0, 1}) {
        for (int e = 0; e < problem_.size(p); ++e)
          trial_.scores[p][e] = here_.scores[p][e] - length * direction[p][e];
      }
      Evaluate(trial_);
      if (trial_.norm < (1 - kSufficientDecrease * length) * here_.norm) {
        std::swap(here_, trial_);
        return true;
      }
    }
    return false;
  }

  void StepAccepted() {
    // Along the path, Jacobian·tangent = -costs. On the path, the equations
    // themselves say that -costs is (scores - anchor)/s.
    VectorPair tangent = here_.scores;
    for (const int p : {0, 1}) {
      for (int e = 0; e < problem_.size(p); ++e)
        tangent[p][e] = (here_.scores[p][e] - anchor_[p][e]) / s_;
    }
    system_.Solve(tangent);
    if (!IsFinite(tangent)) return StepRejected();
    centre_ = {here_.scores, std::move(tangent), s_};
    if (factorings_ <= kEasyFactorings) {
      growth_ = std::min(growth_ * growth_, kLargestGrowth);
      if (anchored_)
        tolerance_ = std::min(kRelaxation * tolerance_, kTolerances.high);
    }
    if (factorings_ >= kHardFactorings) growth_ = std::pow(growth_, kCaution);
    const double wanted =
        kAimPastTarget * arena_.certificate.gap() / arena_.target;
    if (wanted < growth_) growth_ = std::max(wanted, kLeastLastGrowth);
    Predict();
  }

  void StepRejected() {
    growth_ = std::sqrt(growth_);
    tolerance_ = std::max(tolerance_ / kTightening, kTolerances.low);
    if (centre_.s > 0) return Predict();
    // The path has not been found yet. It is easier to find at a smaller s.
    s_ /= kLargestGrowth;
    factorings_ = 0;
  }

  // Goes along the tangent from the last centre. Looking at a residual costs
  // far less than a factoring, so a prediction that is plainly too far is
  // shortened first. This uses `trial_`, since the round still reports `here_`.
  void Predict() {
    SADDLE_ASSERT(centre_.s > 0);
    factorings_ = 0;
    for (;; growth_ = std::pow(growth_, kCaution)) {
      s_ = growth_ * centre_.s;
      for (const int p : {0, 1}) {
        for (int e = 0; e < problem_.size(p); ++e) {
          scores_[p][e] =
              centre_.scores[p][e] + (s_ - centre_.s) * centre_.tangent[p][e];
        }
      }
      trial_.scores = scores_;
      Evaluate(trial_);
      if (trial_.norm <= kNewtonReach || growth_ < kLeastShortenedGrowth)
        return;
    }
  }

  Arena& arena_;
  MemoryCharge memory_{arena_.memory, arena_.survey.SmoothingBytes()};
  const Problem& problem_;
  Survey::SmoothPlay& play_;
  NewtonSystem system_;
  Point here_;
  Point trial_;

  VectorPair anchor_;
  bool anchored_ = true;
  VectorPair scores_;  // Where the next round starts.
  double s_ = kFirstSharpness;
  Centre centre_;
  double tolerance_ = kTolerances.high;
  double growth_ = kFirstGrowth;
  int factorings_ = 0;  // The number of factorings at the current s.
};

const char* NewtonLacks(Survey& survey) {
  return NewtonSystem::Serves(survey)
             ? nullptr
             : "smoothed best responses with derivatives, and at most 2,500 "
               "elements, for both players";
}

}  // namespace

Method NewtonMethod() { return {"newton", NewtonLacks, MakeEngine<Newton>}; }

}  // namespace saddle
