// Mehrotra's predictor-corrector ("On the implementation of a primal-dual
// interior point method") on the compact LP, a round for each step. Flow games
// are so degenerate that it beats the simplex method by far when they are
// large. Its iterates become feasible only near the end, and are offered from
// then on.
//
// The variables are the columns x and the rows' sums r, with A·x = r and duals
// y. Each finite bound of a variable that is not fixed has a multiplier z.
#include <algorithm>
#include <cmath>

#include "core/game/game_program.h"
#include "core/linear/quasidefinite.h"
#include "core/methods/method.h"

namespace saddle {
namespace {

// Slacks and multipliers start well above the solution's, which are about 1.
constexpr double kStart = 10;
// Added to each pivot, so that none is 0. Refinement removes its effect.
constexpr double kRegularization = 1e-7;
// A step stops at this share of the way to the nearest bound.
constexpr double kToBoundary = 0.995;
// Below this mean of slack·z, the directions are rounding.
constexpr double kLeastComplementarity = 1e-19;
// The method takes 15 to 50 steps when it works.
constexpr int kMaxSteps = 80;
// Stands for the curvature of a fixed variable. A free one has its reciprocal.
constexpr double kFixed = 1e60;

class InteriorPoint : public Engine {
 public:
  explicit InteriorPoint(Arena& arena)
      : arena_(arena),
        program_(arena.problem, arena.certificate),
        data_(program_.program().Export()),
        n_(data_.columns.rows()) {
    std::vector<int> weak;
    for (int j = 0; j < Size(data_.bounds); ++j) {
      const auto [low, high] = data_.bounds[j];
      const double inside = std::min(kStart, (high - low) / 2);
      at_.v.push_back(low > -kInfinity   ? low + inside
                      : high < kInfinity ? high - inside
                                         : 0);
      weak.push_back(j < n_ ? low == -kInfinity && high == kInfinity
                            : low == high);
      if (low == high) continue;
      if (low > -kInfinity) bounds_.push_back({j, 1, low});
      if (high < kInfinity) bounds_.push_back({j, -1, high});
    }
    system_ = Quasidefinite::Analyze(data_.columns, weak);
    at_.y.resize(data_.columns.cols());
    at_.z.assign(bounds_.size(), kStart);
  }

  void Step(Round& round) override {
    round.method = "interior-point";
    if (!system_) return;
    Factor();
    // The predictor aims at slack·z = 0. How far it gets sets the corrector's
    // aim, by Mehrotra's cube.
    Vector targets(bounds_.size());
    const Point affine = Direction(targets);
    const double mu = Complementarity(affine, {0, 0});
    const double shrink = Complementarity(affine, Lengths(affine)) / mu;
    for (int k = 0; k < Size(bounds_); ++k) {
      targets[k] =
          std::pow(shrink, 3) * mu -
          bounds_[k].sign * affine.v[bounds_[k].variable] * affine.z[k];
    }
    const Point d = Direction(targets);
    const auto [primal, dual] = Lengths(d);
    ++steps_;
    if (mu < kLeastComplementarity ||
        !std::isfinite(AbsSum(d.v) + AbsSum(d.y) + AbsSum(d.z))) {
      steps_ = kMaxSteps;
      return;
    }
    Axpy(kToBoundary * primal, d.v, at_.v);
    Axpy(kToBoundary * dual, d.y, at_.y);
    Axpy(kToBoundary * dual, d.z, at_.z);
    for (const int p : {0, 1}) {
      const Vector w = program_.Variables(p, p == 0 ? at_.v : at_.y);
      if (!program_.ToPoint(p, w, points_[p])) continue;
      arena_.certificate.OfferPoint(p, points_[p]);
      PlayerOf(round, p).iterate = points_[p];
    }
  }

  bool finished() const override { return !system_ || steps_ >= kMaxSteps; }

  void Transfer(Archive& archive) override {
    archive.Array("interior.v", at_.v);
    archive.Array("interior.y", at_.y);
    archive.Array("interior.z", at_.z);
    archive.Value("interior.steps", steps_);
  }

 private:
  struct Bound {
    int variable;
    double sign;  // 1 for a lower bound, and -1 for an upper one.
    double value;
  };
  struct Point {
    Vector v;  // x, and then r.
    Vector y;
    Vector z;
  };

  double Slack(const Bound& bound) const {
    return std::max(bound.sign * (at_.v[bound.variable] - bound.value), 1e-30);
  }

  void Factor() {
    curvature_.clear();
    for (const auto [low, high] : data_.bounds)
      curvature_.push_back(low == high ? kFixed : 1 / kFixed);
    for (int k = 0; k < Size(bounds_); ++k)
      curvature_[bounds_[k].variable] += at_.z[k] / Slack(bounds_[k]);
    Vector diagonal = curvature_;
    for (int j = 0; j < Size(diagonal); ++j) {
      diagonal[j] = j < n_ ? -diagonal[j] - kRegularization
                           : 1 / diagonal[j] + kRegularization;
    }
    system_->Factor(diagonal);
  }

  // Newton's direction toward slack·z = targets.
  Point Direction(In targets) const {
    Vector h(at_.v.size());
    for (int j = 0; j < n_; ++j)
      h[j] = data_.costs[j] - data_.columns.RowDot(j, at_.y);
    Copy(at_.y, Out(h).subspan(n_));
    for (int k = 0; k < Size(bounds_); ++k)
      h[bounds_[k].variable] -=
          bounds_[k].sign * targets[k] / Slack(bounds_[k]);
    Vector b = h;
    data_.columns.WeightedSum(In(at_.v).first(n_), Out(b).subspan(n_));
    for (int j = n_; j < Size(b); ++j)
      b[j] = at_.v[j] - b[j] - h[j] / curvature_[j];
    Point d{.v = system_->Solve(b)};
    d.y.assign(d.v.begin() + n_, d.v.end());
    for (int j = n_; j < Size(b); ++j)
      d.v[j] = -(h[j] + d.v[j]) / curvature_[j];
    for (int k = 0; k < Size(bounds_); ++k) {
      const Bound& bound = bounds_[k];
      d.z.push_back((targets[k] - at_.z[k] * bound.sign * d.v[bound.variable]) /
                        Slack(bound) -
                    at_.z[k]);
    }
    return d;
  }

  // The longest primal and dual steps, up to 1.
  std::array<double, 2> Lengths(const Point& d) const {
    double primal = 1;
    double dual = 1;
    for (int k = 0; k < Size(bounds_); ++k) {
      const Bound& bound = bounds_[k];
      primal =
          std::max(primal, -bound.sign * d.v[bound.variable] / Slack(bound));
      dual = std::max(dual, -d.z[k] / at_.z[k]);
    }
    return {1 / primal, 1 / dual};
  }

  double Complementarity(const Point& d, std::array<double, 2> lengths) const {
    double sum = 0;
    for (int k = 0; k < Size(bounds_); ++k) {
      const Bound& bound = bounds_[k];
      sum += (Slack(bound) + lengths[0] * bound.sign * d.v[bound.variable]) *
             (at_.z[k] + lengths[1] * d.z[k]);
    }
    return sum / std::max(1, Size(bounds_));
  }

  Arena& arena_;
  GameProgram program_;
  ProgramData data_;
  int n_;  // The length of x.
  std::unique_ptr<Quasidefinite> system_;
  std::vector<Bound> bounds_;
  Point at_;
  Vector curvature_;
  std::array<Vector, 2> points_;
  int steps_ = 0;
};

const char* Lacks(Survey& survey) {
  return survey.BothTakeAnyCosts() && survey.BothAreDescribed()
             ? nullptr
             : "compact descriptions of both players' sets, neither a cut nor "
               "a path with cycles";
}

// On fewer than 500 elements the simplex method is quicker.
std::optional<double> Opening(Survey& survey) {
  if (survey.size() < 500) return std::nullopt;
  return 0;
}

}  // namespace

Method InteriorPointMethod() {
  return {"interior-point", Lane::kExact, Lacks, Opening,
          MakeEngine<InteriorPoint>};
}

}  // namespace saddle
