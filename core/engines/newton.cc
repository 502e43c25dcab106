// Newton path following. For a growing s it solves
//
//   scores_p + s·Cost(p, point_q) = 0,   point_p = smoother_p(scores_p),
//
// the equilibrium of the game smoothed by 1/s, whose gap falls like 1/s. A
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

// These two are root mean squares of the residual.
constexpr double kCentred = 0.03;
constexpr double kReach = 5;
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
    for (const int p : {0, 1}) scores_[p].resize(problem_.size(p));
    centre_ = tangent_ = scores_;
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
    if (factored && here_.norm <= kCentred) {
      Advance();
    } else if (moved && factorings_ < kMaxFactorings) {
      scores_ = here_.scores;
    } else {
      GoBack();
    }
  }

  bool finished() const override { return growth_ < 1.002 || s_ > 1e13; }

  void Transfer(Archive& archive) override {
    for (const int p : {0, 1}) {
      const std::string name = std::string("newton.") + PlayerName(p);
      archive.Array(name + ".scores", scores_[p]);
      archive.Array(name + ".centre", centre_[p]);
      archive.Array(name + ".tangent", tangent_[p]);
    }
    archive.Value("newton.s", s_);
    archive.Value("newton.centre_s", centre_s_);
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

  void Evaluate(Point& at) {
    CheckInterrupt();

    arena_.Both(2.0 * problem_.size(0), [&](int p) {
      const int q = 1 - p;
      play_.smoothers[p]->Evaluate(at.scores[p], at.points[p]);
      problem_.Cost(q, at.points[p], at.costs[q]);
      Combine(1, at.scores[q], s_, at.costs[q], at.residuals[q]);
    });
    at.norm = std::sqrt((Dot(at.residuals[0], at.residuals[0]) +
                         Dot(at.residuals[1], at.residuals[1])) /
                        std::max(1, problem_.size(0) + problem_.size(1)));
  }

  // Returns whether the residual fell.
  bool Correct() {
    for (int done = 0; here_.norm > kCentred / 4; ++done) {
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
      if (done > 0 && here_.norm > 0.9 * trial_.norm) break;
    }
    return true;
  }

  void Advance() {
    // Along the path, J·tangent = -costs, which is scores/s once centred.
    VectorPair tangent = here_.scores;
    for (Vector& side : tangent) Scale(1 / s_, side, side);
    system_.Solve(tangent);
    if (!std::isfinite(AbsSum(tangent[0]) + AbsSum(tangent[1])))
      return GoBack();
    tangent_ = std::move(tangent);
    centre_ = here_.scores;
    centre_s_ = s_;
    if (factorings_ <= 2) growth_ = std::min(std::pow(growth_, 1.5), 10.0);
    if (factorings_ >= 5) growth_ = std::pow(growth_, 0.7);
    // Going far past the target would only be harder.
    const double wanted = 1.3 * arena_.certificate.gap() / arena_.target;
    if (wanted < growth_) growth_ = std::max(wanted, 1.2);
    Predict();
  }

  void GoBack() {
    growth_ = std::sqrt(growth_);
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

  VectorPair scores_;
  double s_ = 1;
  VectorPair centre_;
  VectorPair tangent_;
  double centre_s_ = 0;
  double growth_ = 4;
  int factorings_ = 0;  // At this s.
};

}  // namespace

std::unique_ptr<Engine> NewNewton(Arena& arena, SmoothPlay& play) {
  return std::make_unique<Newton>(arena, play);
}

}  // namespace saddle
