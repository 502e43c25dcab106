// The interior-point method (core/linear/mehrotra.h) on the compact
// LP. A round is one step. Flow games are so degenerate that it beats the
// simplex method by far when they are large. Both players start in the middle
// of their sets, and each iterate is mended onto its set's constraints before
// it is offered. If one shows that a description must grow, the method starts
// again.
//
// The variables are the columns x and the rows' sums r, with A·x = r and duals
// y. Each finite bound of a variable that is not fixed has a slack and a
// multiplier z. These are Mehrotra's complementary pairs, x_ and s_.
#include <algorithm>
#include <cmath>
#include <optional>

#include "absl/cleanup/cleanup.h"
#include "core/capabilities/description_repair.h"
#include "core/game/game_program.h"
#include "core/linear/mehrotra.h"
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
// Near the optimum the factorisation can break down. A direction shows that by
// missing its equations by more than kMostError. The step is then made again,
// with kStiffening times the regularisation.
constexpr double kMostError = 1e-7;
constexpr double kStiffening = 30;
constexpr double kMostRegularization = 1e-4;
// Once the mean slack·z is this small, the direction that is taken is refined.
constexpr double kRefineBelow = 1e-9;
constexpr int kRefinements = 2;
// A step stops at this share of the way to the nearest bound.
constexpr double kToBoundary = 0.99;
constexpr int kLpCorrectors = 3;
constexpr double kLpReach = 0.25;
// Below this mean of slack·z, the directions are rounding.
constexpr double kLeastComplementarity = 1e-19;
// The method takes 15 to 60 steps when it works.
constexpr int kMaxSteps = 120;
constexpr int kUsualSteps = 20;
// Stands for the curvature of a fixed variable. A free one has its reciprocal.
constexpr double kFixed = 1e60;
// Mending an iterate takes one step once the method is nearly feasible.
constexpr int kRepairSteps = 2;
// Until the LP's own gap is within kNearTarget times the target, only every few
// iterates are offered, and the offers take at most kOfferShare of the work.
constexpr int kOfferEvery = 3;
constexpr double kOfferShare = 0.1;
constexpr double kNearTarget = 30;

// Once a description is known to lack constraints, the steps still go on to
// this gap, relative to the size of payoffs. By then the iterates have revealed
// most of the missing constraints.
constexpr double kGapToGrowAt = 1e-4;
// If a description can grow, the method usually starts about this many times.
constexpr int kUsualStarts = 3;

// Runs the interior-point method on the LP of the descriptions as they now are.
class CentralPath : public Engine, private Mehrotra {
 public:
  CentralPath(Arena& arena, GameDescriptions& descriptions)
      : Mehrotra(kLpCorrectors, kLpReach),
        arena_(arena),
        descriptions_(descriptions),
        memory_(arena.memory),
        program_(arena.problem, descriptions, arena.memory),
        data_(program_.program().Export()),
        n_(data_.columns.rows()),
        v_(data_.bounds.size()),
        y_(data_.columns.cols()),
        curvature_(v_.size()),
        gradient_(v_.size()),
        b_(v_.size()) {
    std::vector<int> weak;
    for (int j = 0; j < Size(v_); ++j) {
      const auto [low, high] = data_.bounds[j];
      weak.push_back(j < n_ ? low == -kInfinity && high == kInfinity
                            : low == high);
      if (low < high && low > -kInfinity) bounds_.push_back({1, low});
      if (low < high && high < kInfinity) bounds_.push_back({-1, high});
      first_bound_.push_back(Size(bounds_));
    }
    split_ = Size(bounds_);
    x_ = s_ = Vector(bounds_.size());
    ParallelFor(3, [&](int task) {
      if (task > 0) {
        repairs_[task - 1].emplace(program_.description(task - 1));
      } else {
        fronts_ = Quasidefinite::Analyze(data_.columns, weak);
      }
    });
  }

  // Besides factoring, a step solves about five times and passes over the LP.
  std::optional<double> Forecast() const override {
    if (!fronts_) return std::nullopt;
    return kUsualSteps *
           (fronts_->work + 5 * fronts_->entries + 150.0 * Size(v_));
  }

  void Step(Round& round) override {
    round.method = "interior-point";
    if (!fronts_) return;
    if (!system_) {
      // The memory is for the factor, about as much again in updates, and about
      // 40 vectors.
      memory_.Set(20 * fronts_->entries + 320.0 * Size(v_));
      system_.emplace(data_.columns, *fronts_);
    }
    if (steps_ == 0) Start();
    const int64_t start = WorkDone();
    Direction& d = ChooseDirection();
    const double mu = Dot(x_, s_) / std::max(1, Size(x_));
    if (mu < kRefineBelow && Refine(d) > kMostError &&
        regularization_ < kMostRegularization) {
      regularization_ *= kStiffening;
      return;
    }
    ++steps_;
    if (mu < kLeastComplementarity ||
        !std::isfinite(AbsSum(d.rest) + AbsSum(d.ds))) {
      steps_ = kMaxSteps;
      return;
    }
    const double primal = std::min(kToBoundary * d.longest[0], 1.0);
    const double dual = std::min(kToBoundary * d.longest[1], 1.0);
    Axpy(primal, In(d.rest).first(v_.size()), v_);
    Axpy(dual, In(d.rest).subspan(v_.size()), y_);
    Axpy(dual, d.ds, s_);
    FindSlacks();
    const double own_gap = Dot(x_, s_) / program_.magnification();
    const int64_t stepped = WorkDone();
    offer_credit_ += kOfferShare * static_cast<double>(stepped - start);
    if ((steps_ % kOfferEvery != 1 || offer_credit_ < 0) &&
        own_gap > kNearTarget * arena_.target && mu > kRefineBelow)
      return;
    std::array<Vector, 2> mended;
    arena_.Both(n_, [&](int p) {
      Vector w = program_.Variables(p, p == 0 ? v_ : y_);
      if (!Mend(p, w)) return;
      mended[p] = std::move(w);
      arena_.certificate.OfferPoint(p, points_[p]);
      PlayerOf(round, p).iterate = points_[p];
    });
    offer_credit_ -= static_cast<double>(WorkDone() - stepped);
    if (arena_.certificate.gap() <= arena_.target) {
      for (const int p : {0, 1}) ListMixture(p, mended[p]);
    }
    if (descriptions_.can_grow() &&
        own_gap <= kGapToGrowAt * arena_.certificate.scale())
      steps_ = kMaxSteps;
  }

  bool finished() const override { return !fronts_ || steps_ >= kMaxSteps; }

  void Transfer(Archive& archive) override {
    archive.Array("interior.v", v_);
    archive.Array("interior.y", y_);
    archive.Array("interior.z", s_);
    archive.Value("interior.steps", steps_);
    archive.OptionalValue("interior.regularization", regularization_);
    archive.OptionalValue("interior.offer_credit", offer_credit_);
    if (archive.loading()) FindSlacks();
  }

 private:
  struct Bound {
    double sign;  // 1 for a lower bound, and -1 for an upper one.
    double value;
  };

  // Moves p's variables `w` onto their constraints, and sets points_[p] from
  // them. Returns whether that point is in the set.
  bool Mend(int p, Out w) {
    GrowingDescription& description = descriptions_.sides[p];
    if (!description->trim_mends && !repairs_[p]->Repair(w, kRepairSteps))
      return false;
    if (description->trim) description->trim(w);
    return description.Admits(w, points_[p]);
  }

  // Lists the mixture of p's best point, if it needs one and came from the
  // variables `w`. Listing from the variables is far quicker than from the
  // point.
  void ListMixture(int p, In w) {
    Certificate& certificate = arena_.certificate;
    const Description& description = program_.description(p);
    if (w.empty() || !description.to_mixture || !certificate.NeedsMixture(p) ||
        certificate.best(p) != points_[p])
      return;
    Certificate::Claim claim{
        .weights = description.to_mixture(w, certificate.pool(p))};
    claim.point = certificate.pool(p).Mean(claim.weights);
    claim.guarantee = certificate.Evaluate(p, claim.point, claim.weights);
    certificate.Reinstate(p, claim);
  }

  // Calls visit(j, first, end) for each variable, with the range of its bounds.
  template <class Visit>
  void ForEachVariable(Visit visit) const {
    constexpr double kVariableWork = 5;
    CountWork(kVariableWork * Size(v_));
    ParallelRanges(Size(v_), kVariableWork, [&](int first, int end) {
      for (int j = first; j < end; ++j)
        visit(j, first_bound_[j], first_bound_[j + 1]);
    });
  }

  void FindSlacks() {
    ForEachVariable([&](int j, int first, int end) {
      for (int k = first; k < end; ++k)
        x_[k] = std::max(bounds_[k].sign * (v_[j] - bounds_[k].value), 1e-30);
    });
  }

  // Puts both players in the middle of their sets, and the other variables
  // where every slack·z is the same.
  void Start() {
    std::array<Vector, 2> middles;
    arena_.Both(n_, [&](int p) {
      const Description& description = program_.description(p);
      // A flow can fill its cycles without end, so it has no middle.
      const bool has_middle = !description.trim || description.trim_mends;
      const double first =
          has_middle ? 1 : 1 / std::sqrt(description.num_variables());
      for (const double upper : description.upper)
        middles[p].push_back(std::min(first, upper / 2));
      repairs_[p]->Repair(middles[p], kCentringSteps, /*centring=*/has_middle);
    });
    // What is not a player's variable stays NaN.
    Vector primal(v_.size(), NAN);
    Vector dual(y_.size(), NAN);
    program_.SetVariables(0, middles[0], primal);
    program_.SetVariables(1, middles[1], dual);
    for (int j = 0; j < Size(primal); ++j) {
      const auto [low, high] = data_.bounds[j];
      const bool priced = j >= n_ && !std::isnan(dual[j - n_]);
      if (j >= n_) y_[j - n_] = priced ? dual[j - n_] : 0;
      const double slack =
          priced ? kStart / std::max(dual[j - n_], 1e-12) : kStart;
      const double inside = std::min(slack, (high - low) / 2);
      v_[j] = !std::isnan(primal[j]) ? primal[j]
              : low > -kInfinity     ? low + inside
              : high < kInfinity     ? high - inside
                                     : 0;
    }
    FindSlacks();
    for (int k = 0; k < Size(x_); ++k) s_[k] = kStart / x_[k];
  }

  void Factor() override {
    ForEachVariable([&](int j, int first, int end) {
      const auto [low, high] = data_.bounds[j];
      double& curvature = curvature_[j] = low == high ? kFixed : 1 / kFixed;
      for (int k = first; k < end; ++k) curvature += s_[k] / x_[k];
      b_[j] = j < n_ ? -curvature - regularization_
                     : 1 / curvature + regularization_;
      gradient_[j] =
          j < n_ ? data_.costs[j] - data_.columns.RowDot(j, y_) : y_[j - n_];
    });
    row_sums_.resize(y_.size());
    ParallelFor(2, [&](int task) {
      task == 0 ? system_->Factor(b_)
                : data_.columns.WeightedSum(In(v_).first(n_), row_sums_);
    });
  }

  // Solves the Newton system for `d`. Its field `rest` holds the change to v,
  // followed by the change to y.
  void Solve(Direction& d) override {
    d.rest.resize(v_.size() + y_.size());
    ForEachVariable([&](int j, int first, int end) {
      double& h = d.rest[j] = gradient_[j];
      for (int k = first; k < end; ++k)
        h -= bounds_[k].sign * d.targets[k] / x_[k];
      b_[j] = j < n_ ? h : v_[j] - row_sums_[j - n_] - h / curvature_[j];
    });
    system_->Solve(b_, refinements_, solution_);
    ForEachVariable([&](int j, int first, int end) {
      double& change = d.rest[j];
      change = j < n_ ? solution_[j] : -(change + solution_[j]) / curvature_[j];
      if (j >= n_) d.rest[v_.size() + j - n_] = solution_[j];
      for (int k = first; k < end; ++k) {
        d.dx[k] = bounds_[k].sign * change;
        d.ds[k] = (d.targets[k] - s_[k] * d.dx[k]) / x_[k] - s_[k];
      }
    });
  }

  // Solves for the direction again, more exactly. Returns the error that is
  // left.
  double Refine(Direction& d) {
    refinements_ = kRefinements;
    const absl::Cleanup done = [&] { refinements_ = 0; };
    Complete(d);
    const double error = MaxAbs(system_->Residual(b_, solution_));
    return std::isnan(error) ? kInfinity : error;
  }

  Arena& arena_;
  GameDescriptions& descriptions_;
  MemoryCharge memory_;
  GameProgram program_;
  ProgramData data_;
  int n_;  // The length of x.
  std::optional<FrontTree> fronts_;
  std::optional<Quasidefinite> system_;
  std::array<std::optional<DescriptionRepair>, 2> repairs_;
  std::vector<Bound> bounds_;
  // The index in `bounds_` of each variable's first bound, and then the number
  // of bounds.
  std::vector<int> first_bound_{0};
  Vector v_;  // x, and then r.
  Vector y_;
  // Factor() sets these.
  Vector curvature_;
  Vector gradient_;
  Vector row_sums_;
  // The right side and the solution of the last linear solve.
  Vector b_;
  Vector solution_;
  int refinements_ = 0;
  std::array<Vector, 2> points_;
  int steps_ = 0;
  // The work that may still be spent on offers, under kOfferShare.
  double offer_credit_ = 0;
  double regularization_ = kRegularization;
};

class InteriorPoint : public Engine {
 public:
  explicit InteriorPoint(Arena& arena)
      : arena_(arena),
        descriptions_(arena.problem),
        path_(std::in_place, arena, descriptions_) {}

  std::optional<double> Forecast() const override {
    const std::optional<double> one = path_ ? path_->Forecast() : std::nullopt;
    const bool grows =
        descriptions_.sides[0]->separate || descriptions_.sides[1]->separate;
    return one && grows ? kUsualStarts * *one : one;
  }

  void Step(Round& round) override {
    if (path_ && path_->finished() && descriptions_.can_grow()) {
      path_.reset();
      descriptions_.Grow();
    }
    if (!path_) path_.emplace(arena_, descriptions_);
    path_->Step(round);
  }

  bool finished() const override {
    return path_ && path_->finished() && !descriptions_.can_grow();
  }

  void Transfer(Archive& archive) override {
    if (archive.loading()) path_.reset();
    descriptions_.Transfer("interior.description", archive);
    if (archive.loading() && archive.Has("interior.steps"))
      path_.emplace(arena_, descriptions_);
    if (path_) path_->Transfer(archive);
  }

 private:
  Arena& arena_;
  GameDescriptions descriptions_;
  std::optional<CentralPath> path_;
};

const char* InteriorPointLacks(Survey& survey) {
  return survey.BothAreDescribed() ? nullptr
                                   : "descriptions of both players' sets";
}

}  // namespace

Method InteriorPointMethod() {
  return {"interior-point", InteriorPointLacks, MakeEngine<InteriorPoint>};
}

}  // namespace saddle
