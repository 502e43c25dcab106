// Mehrotra's predictor-corrector ("On the implementation of a primal-dual
// interior point method") with Gondzio's centrality correctors, on the compact
// LP. A round is one step. Flow games are so degenerate that it beats the
// simplex method by far when they are large. Both players start in the middle
// of their sets, and each iterate is mended onto its set's constraints before
// it is offered.
//
// The variables are the columns x and the rows' sums r, with A·x = r and duals
// y. Each finite bound of a variable that is not fixed has a multiplier z.
#include <algorithm>
#include <cmath>
#include <optional>

#include "core/capabilities/description_repair.h"
#include "core/game/game_program.h"
#include "core/linear/quasidefinite.h"
#include "core/methods/method.h"

namespace saddle {
namespace {

// The numbers were tuned on ranking duels and on Blotto.

// The players start at most this many Newton steps toward the middle of their
// sets,
constexpr int kCentringSteps = 8;
// and every slack·z starts at this, where a typical term of a payoff is 1.
constexpr double kStart = 10;
// Added to each pivot, so that none is 0.
constexpr double kRegularization = 1e-9;
// Near the optimum the factor can break down. A direction shows that by missing
// its equations by more than kMostError. The step is then made again, with
// pivots that are kStiffening times as safe.
constexpr double kMostError = 1e-7;
constexpr double kStiffening = 30;
constexpr double kMostRegularization = 1e-4;
// Once the mean slack·z is this small, the direction that is taken is refined.
constexpr double kRefineBelow = 1e-9;
constexpr int kRefinements = 2;
// A step stops at this share of the way to the nearest bound.
constexpr double kToBoundary = 0.99;
// Each corrector aims for a step kReach longer, by pulling the products slack·z
// into a range around their aim. It is kept if it gains kLeastGain.
constexpr int kCorrectors = 3;
constexpr double kReach = 0.25;
constexpr Interval kCentred{0.1, 10};
constexpr double kLeastGain = 0.02;
constexpr double kLongEnough = 0.9;
// Below this mean of slack·z, the directions are rounding.
constexpr double kLeastComplementarity = 1e-19;
// The method takes 15 to 60 steps when it works.
constexpr int kMaxSteps = 120;
// Stands for the curvature of a fixed variable. A free one has its reciprocal.
constexpr double kFixed = 1e60;
// Mending an iterate takes one step once the method is nearly feasible.
constexpr int kRepairSteps = 2;
// An offer costs about a fifth of a step. So only every few iterates are
// offered, until the LP's own gap is within kNearTarget times the target.
constexpr int kOfferEvery = 3;
constexpr double kNearTarget = 30;

class InteriorPoint : public Engine {
 public:
  explicit InteriorPoint(Arena& arena)
      : arena_(arena),
        memory_(arena.memory),
        program_(arena.problem, arena.certificate, arena.memory),
        data_(program_.program().Export()),
        n_(data_.columns.rows()) {
    std::vector<int> weak;
    for (int j = 0; j < Size(data_.bounds); ++j) {
      const auto [low, high] = data_.bounds[j];
      weak.push_back(j < n_ ? low == -kInfinity && high == kInfinity
                            : low == high);
      if (low == high) continue;
      if (low > -kInfinity) bounds_.push_back({j, 1, low});
      if (high < kInfinity) bounds_.push_back({j, -1, high});
    }
    system_ = Quasidefinite::Analyze(data_.columns, weak, arena.threads,
                                     [&](double bytes) {
                                       // Besides the factor, about 40 vectors.
                                       memory_.Set(bytes + 320.0 * Size(weak));
                                     });
    at_ = {Vector(data_.bounds.size()), Vector(data_.columns.cols()),
           Vector(bounds_.size())};
    alone_.set_enabled(false);
    if (!system_) return;
    arena.Both(n_, [&](int p) {
      repairs_[p].emplace(*program_.description(p), alone_);
    });
  }

  void Step(Round& round) override {
    round.method = "interior-point";
    if (!system_) return;
    if (steps_ == 0) Start();
    const double mu = Mean(Products(at_, {0, 0}));
    Factor();
    Point d = ChooseDirection(mu);
    for (; !(d.error <= kMostError) && regularization_ < kMostRegularization;
         d = ChooseDirection(mu)) {
      regularization_ *= kStiffening;
      Factor();
    }
    const auto [primal, dual] = Lengths(d, 1 / kToBoundary);
    ++steps_;
    if (mu < kLeastComplementarity ||
        !std::isfinite(AbsSum(d.v) + AbsSum(d.y) + AbsSum(d.z))) {
      steps_ = kMaxSteps;
      return;
    }
    Axpy(kToBoundary * primal, d.v, at_.v);
    Axpy(kToBoundary * dual, d.y, at_.y);
    Axpy(kToBoundary * dual, d.z, at_.z);
    const double own_gap =
        Sum(Products(at_, {0, 0})) / program_.magnification();
    if (steps_ % kOfferEvery != 1 && own_gap > kNearTarget * arena_.target &&
        mu > kRefineBelow)
      return;
    arena_.Both(n_, [&](int p) {
      Vector w = program_.Variables(p, p == 0 ? at_.v : at_.y);
      if (!repairs_[p]->Repair(w, kRepairSteps) ||
          !program_.ToPoint(p, w, points_[p]))
        return;
      arena_.certificate.OfferPoint(p, points_[p]);
      PlayerOf(round, p).iterate = points_[p];
    });
  }

  bool finished() const override { return !system_ || steps_ >= kMaxSteps; }

  void Transfer(Archive& archive) override {
    archive.Array("interior.v", at_.v);
    archive.Array("interior.y", at_.y);
    archive.Array("interior.z", at_.z);
    archive.Value("interior.steps", steps_);
    archive.OptionalValue("interior.regularization", regularization_);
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
    double error = 0;  // Of a refined direction, in its equations.
  };

  static double Mean(In values) {
    return Sum(values) / std::max(1, Size(values));
  }

  double Slack(const Bound& bound) const {
    return std::max(bound.sign * (at_.v[bound.variable] - bound.value), 1e-30);
  }

  // Puts both players in the middle of their sets, and the other variables
  // where every slack·z is the same.
  void Start() {
    std::array<Vector, 2> middles;
    arena_.Both(n_, [&](int p) {
      for (const double upper : program_.description(p)->upper)
        middles[p].push_back(std::min(1.0, upper / 2));
      repairs_[p]->Repair(middles[p], kCentringSteps, /*centring=*/true);
    });
    // What is not a player's variable stays NaN.
    Vector primal(at_.v.size(), NAN);
    Vector dual(at_.y.size(), NAN);
    program_.SetVariables(0, middles[0], primal);
    program_.SetVariables(1, middles[1], dual);
    for (int j = 0; j < Size(primal); ++j) {
      const auto [low, high] = data_.bounds[j];
      const bool priced = j >= n_ && !std::isnan(dual[j - n_]);
      if (j >= n_) at_.y[j - n_] = priced ? dual[j - n_] : 0;
      const double slack =
          priced ? kStart / std::max(dual[j - n_], 1e-12) : kStart;
      const double inside = std::min(slack, (high - low) / 2);
      at_.v[j] = !std::isnan(primal[j]) ? primal[j]
                 : low > -kInfinity     ? low + inside
                 : high < kInfinity     ? high - inside
                                        : 0;
    }
    for (int k = 0; k < Size(bounds_); ++k)
      at_.z[k] = kStart / Slack(bounds_[k]);
  }

  void Factor() {
    curvature_.clear();
    for (const auto [low, high] : data_.bounds)
      curvature_.push_back(low == high ? kFixed : 1 / kFixed);
    for (int k = 0; k < Size(bounds_); ++k)
      curvature_[bounds_[k].variable] += at_.z[k] / Slack(bounds_[k]);
    Vector diagonal = curvature_;
    for (int j = 0; j < Size(diagonal); ++j) {
      diagonal[j] = j < n_ ? -diagonal[j] - regularization_
                           : 1 / diagonal[j] + regularization_;
    }
    system_->Factor(diagonal);
    reduced_costs_.resize(n_);
    row_sums_.resize(at_.y.size());
    arena_.Both(n_, [&](int task) {
      if (task == 0)
        return data_.columns.WeightedSum(In(at_.v).first(n_), row_sums_);
      for (int j = 0; j < n_; ++j)
        reduced_costs_[j] = data_.costs[j] - data_.columns.RowDot(j, at_.y);
    });
  }

  Point ChooseDirection(double mu) {
    // The predictor aims at slack·z = 0. How far it gets sets the aim of the
    // correctors, by Mehrotra's cube.
    Vector targets(bounds_.size());
    Point d = Direction(targets, 0);
    const double aim = std::pow(Mean(Products(d, Lengths(d, 1))) / mu, 3) * mu;
    for (int k = 0; k < Size(bounds_); ++k)
      targets[k] = aim - bounds_[k].sign * d.v[bounds_[k].variable] * d.z[k];
    d = Direction(targets, 0);
    std::array<double, 2> lengths = Lengths(d, 1);
    for (int i = 0;
         i < kCorrectors && std::min(lengths[0], lengths[1]) < kLongEnough;
         ++i) {
      Vector corrected = Products(d, {std::min(lengths[0] + kReach, 1.0),
                                      std::min(lengths[1] + kReach, 1.0)});
      for (int k = 0; k < Size(bounds_); ++k) {
        const double wanted =
            std::clamp(corrected[k], kCentred.low * aim, kCentred.high * aim);
        corrected[k] =
            targets[k] + std::max(wanted - corrected[k], -kCentred.high * aim);
      }
      Point better = Direction(corrected, 0);
      const std::array<double, 2> longer = Lengths(better, 1);
      if (!(longer[0] + longer[1] > lengths[0] + lengths[1] + kLeastGain))
        break;
      d = std::move(better);
      targets = std::move(corrected);
      lengths = longer;
    }
    return mu < kRefineBelow ? Direction(targets, kRefinements) : d;
  }

  // Newton's direction toward slack·z = targets.
  Point Direction(In targets, int refinements) const {
    Vector h = reduced_costs_;
    h.insert(h.end(), at_.y.begin(), at_.y.end());
    for (int k = 0; k < Size(bounds_); ++k)
      h[bounds_[k].variable] -=
          bounds_[k].sign * targets[k] / Slack(bounds_[k]);
    Vector b = h;
    for (int j = n_; j < Size(b); ++j)
      b[j] = at_.v[j] - row_sums_[j - n_] - h[j] / curvature_[j];
    Point d{.v = system_->Solve(b, refinements), .z = Vector(bounds_.size())};
    if (refinements > 0) d.error = MaxAbs(system_->Residual(b, d.v));
    d.y.assign(d.v.begin() + n_, d.v.end());
    for (int j = n_; j < Size(b); ++j)
      d.v[j] = -(h[j] + d.v[j]) / curvature_[j];
    for (int k = 0; k < Size(bounds_); ++k) {
      const Bound& bound = bounds_[k];
      d.z[k] = (targets[k] - at_.z[k] * bound.sign * d.v[bound.variable]) /
                   Slack(bound) -
               at_.z[k];
    }
    return d;
  }

  // The longest primal and dual steps, up to `most`.
  std::array<double, 2> Lengths(const Point& d, double most) const {
    double primal = 1 / most;
    double dual = 1 / most;
    for (int k = 0; k < Size(bounds_); ++k) {
      const Bound& bound = bounds_[k];
      primal =
          std::max(primal, -bound.sign * d.v[bound.variable] / Slack(bound));
      dual = std::max(dual, -d.z[k] / at_.z[k]);
    }
    return {1 / primal, 1 / dual};
  }

  // Each slack·z, after steps of these lengths.
  Vector Products(const Point& d, std::array<double, 2> lengths) const {
    Vector products(bounds_.size());
    for (int k = 0; k < Size(bounds_); ++k) {
      const Bound& bound = bounds_[k];
      products[k] =
          (Slack(bound) + lengths[0] * bound.sign * d.v[bound.variable]) *
          (at_.z[k] + lengths[1] * d.z[k]);
    }
    return products;
  }

  Arena& arena_;
  MemoryCharge memory_;
  GameProgram program_;
  ProgramData data_;
  int n_;  // The length of x.
  std::unique_ptr<Quasidefinite> system_;
  ThreadPair alone_;  // For the repairs, which have a thread each.
  std::array<std::optional<DescriptionRepair>, 2> repairs_;
  std::vector<Bound> bounds_;
  Point at_;
  // At the last factoring.
  Vector curvature_;
  Vector reduced_costs_;
  Vector row_sums_;
  std::array<Vector, 2> points_;
  int steps_ = 0;
  double regularization_ = kRegularization;
};

const char* InteriorPointLacks(Survey& survey) {
  return survey.BothTakeAnyCosts() && survey.BothAreDescribed()
             ? nullptr
             : "compact descriptions of both players' sets, neither a cut nor "
               "a path with cycles";
}

// On fewer than 500 elements the simplex method is quicker.
std::optional<double> InteriorPointOpening(Survey& survey) {
  if (survey.size() < 500) return std::nullopt;
  return survey.FavoursLp() ? kMaxSteps : 0;
}

}  // namespace

Method InteriorPointMethod() {
  return {"interior-point", Lane::kExact, InteriorPointLacks,
          InteriorPointOpening, MakeEngine<InteriorPoint>};
}

}  // namespace saddle
