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
#include "core/engines/newton_system.h"

namespace saddle {
namespace {

// These are root mean squares of the residual. Centring tightens on trouble.
constexpr Interval kCentred{0.01, 0.3};
constexpr double kReach = 20;
// Where one player's face is the larger, only a very short step stops before
// the opponent's settled elements come alive.
constexpr double kLeastStep = 1e-3;
constexpr int kMaxFactorings = 8;

class Newton : public Engine {
 public:
  Newton(Arena& arena, SmoothPlay& play)
      : arena_(arena),
        problem_(arena.problem),
        play_(play),
        system_(arena, play) {
    // Under a dense loss, MWU's scores push many elements out too far.
    anchor_ = play.scores;
    for (Vector& side : anchor_)
      Scale(problem_.loss().dense() ? 0.25 : 1, side, side);
    scores_ = centre_ = tangent_ = anchor_;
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
    if (factored && here_.norm <= centred_) {
      Advance();
    } else if (moved && factorings_ < kMaxFactorings) {
      scores_ = here_.scores;
    } else {
      GoBack();
    }
    if (Stuck() && anchored_) DropAnchor();
  }

  bool finished() const override { return Stuck(); }

  void Transfer(Archive& archive) override {
    for (const int p : {0, 1}) {
      const std::string name = std::string("newton.") + PlayerName(p);
      archive.Array(name + ".scores", scores_[p]);
      archive.Array(name + ".anchor", anchor_[p]);
      archive.Array(name + ".centre", centre_[p]);
      archive.Array(name + ".tangent", tangent_[p]);
    }
    archive.Value("newton.anchored", anchored_);
    archive.Value("newton.s", s_);
    archive.Value("newton.centre_s", centre_s_);
    archive.Value("newton.centred", centred_);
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

  bool Stuck() const { return growth_ < 1.005 || s_ > 1e13 || s_ < 1e-3; }

  // The path from the centre of the sets is longer, but has gentler bends.
  void DropAnchor() {
    for (Vector& side : anchor_) std::fill(side.begin(), side.end(), 0.0);
    scores_ = anchor_;
    anchored_ = false;
    s_ = 1;
    centre_s_ = 0;
    factorings_ = 0;
    growth_ = 4;
  }

  void Evaluate(Point& at) {
    CheckInterrupt();

    arena_.Both(2.0 * problem_.size(0), [&](int p) {
      const int q = 1 - p;
      play_.smoothers[p]->Evaluate(at.scores[p], at.points[p]);
      FlushTiny(at.points[p]);
      problem_.Cost(q, at.points[p], at.costs[q]);
      Combine(1, at.scores[q], s_, at.costs[q], at.residuals[q]);
      Axpy(-1, anchor_[q], at.residuals[q]);
    });
    at.norm = std::sqrt((Dot(at.residuals[0], at.residuals[0]) +
                         Dot(at.residuals[1], at.residuals[1])) /
                        std::max(1, problem_.size(0) + problem_.size(1)));
  }

  // Returns whether the residual fell.
  bool Correct() {
    for (int done = 0; here_.norm > centred_; ++done) {
      VectorPair direction = here_.residuals;
      system_.Solve(direction);
      if (!std::isfinite(AbsSum(direction[0]) + AbsSum(direction[1])))
        return done > 0;
      for (double step = 1;; step /= 2) {
        if (step < (done == 0 ? kLeastStep : 0.4)) return done > 0;
        for (const int p : {0, 1})
          Combine(1, here_.scores[p], -step, direction[p], trial_.scores[p]);
        Evaluate(trial_);
        if (trial_.norm < (1 - 0.1 * step) * here_.norm) break;
      }
      std::swap(here_, trial_);
      if (done > 0 && here_.norm > 0.5 * trial_.norm) break;
    }
    return true;
  }

  void Advance() {
    // Along the path, J·tangent = -costs, which is (scores - anchor)/s once
    // centred.
    VectorPair tangent = here_.scores;
    for (const int p : {0, 1})
      Combine(1 / s_, tangent[p], -1 / s_, anchor_[p], tangent[p]);
    system_.Solve(tangent);
    if (!std::isfinite(AbsSum(tangent[0]) + AbsSum(tangent[1])))
      return GoBack();
    tangent_ = std::move(tangent);
    centre_ = here_.scores;
    centre_s_ = s_;
    if (factorings_ <= 3) {
      growth_ = std::min(growth_ * growth_, 10.0);
      if (anchored_) centred_ = std::min(1.3 * centred_, kCentred.high);
    }
    if (factorings_ >= 5) growth_ = std::pow(growth_, 0.7);
    // Going far past the target would only be harder.
    const double wanted = 1.3 * arena_.certificate.gap() / arena_.target;
    if (wanted < growth_) growth_ = std::max(wanted, 1.2);
    Predict();
  }

  void GoBack() {
    growth_ = std::sqrt(growth_);
    centred_ = std::max(centred_ / 3, kCentred.low);
    if (centre_s_ > 0) return Predict();
    s_ /= 10;
    factorings_ = 0;
  }

  // Looking at a residual costs far less than a factoring, so shorten a
  // prediction that is plainly too far. `here_` is left for the round's report.
  void Predict() {
    factorings_ = 0;
    for (;; growth_ = std::pow(growth_, 0.7)) {
      s_ = growth_ * centre_s_;
      for (const int p : {0, 1})
        Combine(1, centre_[p], s_ - centre_s_, tangent_[p], scores_[p]);
      trial_.scores = scores_;
      Evaluate(trial_);
      if (trial_.norm <= kReach || growth_ < 1.05) return;
    }
  }

  Arena& arena_;
  const Problem& problem_;
  SmoothPlay& play_;
  NewtonSystem system_;
  Point here_;
  Point trial_;

  VectorPair anchor_;
  bool anchored_ = true;
  VectorPair scores_;
  double s_ = 10;
  VectorPair centre_;
  VectorPair tangent_;
  double centre_s_ = 0;
  double centred_ = kCentred.high;
  double growth_ = 4;
  int factorings_ = 0;  // At this s.
};

}  // namespace

std::unique_ptr<Engine> NewNewton(Arena& arena, SmoothPlay& play) {
  return std::make_unique<Newton>(arena, play);
}

}  // namespace saddle
