// The projection onto {w : A·w = b, 0 <= w <= upper}, by Newton's method on the
// prices π of the constraints. Given those, each variable minimises its own
// term, at the score dual + A'π: it is the score or its exponential, clipped to
// the bounds. Under the entropy this is Component Hedge (Koolen, Warmuth and
// Kivinen, "Hedging structured concepts").
//
// The dual's gradient is the residual b - A·w, and its Hessian is A·diag(h)·A',
// where h is the derivative of each variable with respect to its score. The
// prices are the Lagrange multipliers, and an inequality's is at most 0. Any
// prices give a valid Image::slack, which is -π·(b - A·w).
#include <algorithm>
#include <cmath>
#include <utility>

#include "core/base/abort.h"
#include "core/capabilities/growing_description.h"
#include "core/projection/price_system.h"
#include "core/projection/warm_projection.h"
#include "core/rounding/mixtures.h"
#include "saddle/interrupt.h"

namespace saddle {
namespace {

// The search ends at this residual, which rounding still allows, or after this
// many steps. It takes about seven from the last round's prices.
constexpr double kLeastResidual = 1e-12;
constexpr int kMostDualSteps = 300;
// Where the point can be trimmed into the set, the search also ends after this
// much work, which is a few milliseconds'.
constexpr double kAmpleWork = 5e6;
// Approach() stops once the residual is this share of its first value, so its
// error shrinks as the learner's steps do.
constexpr double kApproachShare = 0.03;
// One search may add to the description this many times, and usually does so at
// most once. An added constraint is dropped again once it has this much slack.
constexpr int kMostGrowths = 30;
constexpr double kFarFromBinding = 0.5;
// This share of the largest residual is added to the Hessian's diagonal, as in
// Levenberg and Marquardt's method. The second share, of the diagonal itself,
// keeps it definite where constraints are redundant.
constexpr double kDamping = 1e-4;
constexpr double kLeastDamping = 1e-13;
// A step's length is taken once the slope there is within this share of the
// first slope.
constexpr double kFlatEnough = 0.3;
constexpr int kMostLengthTrials = 40;
// Inequalities whose prices would pass 0 are held there, and the step is found
// again, up to this many times.
constexpr int kMostHoldings = 4;
// Holding can cycle where inequalities are redundant. So after this many steps
// only the prices that are already 0 are held, and a step ends where another
// price reaches 0.
constexpr int kBoldSteps = 20;
// The weight of a variable that is no amount of an element, such as a height in
// a cut. It is small, so that the geometry is nearly that of the elements.
constexpr double kHiddenWeight = 0.05;
// A variable under this share of the largest residual is lost in the damping.
constexpr double kNegligible = 1e-3 * kDamping;
// Stands for an infinite pivot.
constexpr double kRigid = 1e60;
// If the search fails on a set with up to this many elements, Wolfe's method
// finds the point to play.
constexpr int kMostRescued = 300;

Vector WeightsOf(const Description& description, MirrorMap map) {
  Vector weights(description.num_variables());
  for (int j = 0; j < Size(weights); ++j) {
    for (const auto [e, amount] : description.lift[j])
      weights[j] += map == MirrorMap::kEntropy ? amount : amount * amount;
    if (description.lift[j].empty()) weights[j] = kHiddenWeight;
    weights[j] = std::max(weights[j], 1e-100);
  }
  return weights;
}

// A variable that the constraints force to 0 only tends to it, and ends about
// as large as the residual. Played as it is, it would move a bound by that
// much, and so past a value of 0. This sets such variables to 0, unless there
// are so many that the point would leave its set.
void DropResidue(Out w) {
  constexpr double kResidue = 10 * kLeastResidual;
  double total = 0;
  for (const double amount : w) total += amount < kResidue ? amount : 0;
  if (total > kFeasibility / 10) return;
  for (double& amount : w) amount = amount < kResidue ? 0 : amount;
}

class DualNewton : public WarmProjection {
 public:
  DualNewton(const StrategySet& set, std::unique_ptr<Description> description,
             MirrorMap map, MemoryLedger& memory)
      : WarmProjection(WeightsOf(*description, map)),
        set_(set),
        description_(set, std::move(*description)),
        entropy_(map == MirrorMap::kEntropy),
        memory_(memory),
        upper_(description_->upper),
        scores_(size()),
        w_(size()),
        trial_(size()),
        score_change_(size()) {
    for (int j = 0; j < size(); ++j) {
      // Capping a variable at twice what any strategy needs keeps the
      // exponentials finite, and does not bind at the optimum.
      for (const auto [e, amount] : description_->lift[j])
        upper_[j] = std::min(upper_[j], 2 * set.traits().amounts.high / amount);
      top_scores_.push_back(
          weights()[j] *
          (entropy_ ? std::log(std::max(upper_[j], 1e-300)) : upper_[j]));
    }
    TakeConstraints();
  }

  In Approach(In dual) override {
    Converge(dual, kApproachShare);
    return w_;
  }

  void Rescale(double factor) override { Scale(factor, prices_, prices_); }

  void Gather(In by_element, Out by_variable) const override {
    description_->lift.RowDots(by_element, by_variable);
  }

  void Lift(In w, Out point) const override {
    description_->lift.WeightedSum(w, point);
  }

  Vector VariablesOf(In point) const override {
    if (description_->from_point) return description_->from_point(point);
    Vector w(size());
    for (int j = 0; j < size(); ++j) {
      const auto [e, amount] = description_->lift[j][0];
      w[j] = point[e] / amount;
    }
    return w;
  }

  void Transfer(const std::string& name, Archive& archive) override {
    WarmProjection::Transfer(name, archive);
    description_.Transfer(name, archive);
    if (archive.loading() && description_->separate) TakeConstraints();
    archive.Array(name + ".prices", prices_);
    system_->Transfer(name, archive);
  }

 private:
  // Resizes the prices and rebuilds the linear system, after the description
  // has changed. Its new constraints start with a price of 0.
  void TakeConstraints() {
    // An interruption would leave no system to save.
    const InterruptScope unstoppable([] { return absl::OkStatus(); });
    const size_t m = description_->bounds.size();
    prices_.resize(m);
    residual_.resize(m);
    row_scales_.assign(m, 1e-100);
    for (int j = 0; j < size(); ++j) {
      for (const auto [i, value] : description_->columns[j])
        row_scales_[i] = std::max(row_scales_[i], value * value / weights()[j]);
    }
    system_.reset();
    system_.emplace(description_->columns, memory_);
  }

  // Adds the constraints that are broken, and drops added ones that are far
  // from binding.
  void Grow() {
    const int first = Size(prices_) - description_.num_added();
    Vector prices(prices_.begin(), prices_.begin() + first);
    std::vector<bool> is_kept;
    for (int i = first; i < Size(prices_); ++i) {
      is_kept.push_back(prices_[i] < 0 || residual_[i] < kFarFromBinding);
      if (is_kept.back()) prices.push_back(prices_[i]);
    }
    description_.Grow(is_kept);
    prices_ = std::move(prices);
    TakeConstraints();
  }

  // Takes Newton steps until the residual is kLeastResidual, or `share` of its
  // first value. The scores are updated along with the prices, and not computed
  // from them again. The residual can then vanish however large `dual` is.
  void Converge(In dual, double share) {
    const int64_t start = WorkDone();
    Vector prices = prices_;
    description_->columns.RowDots(prices, scores_);
    Axpy(1, dual, scores_);
    FindAmounts(0, w_);
    double error = FindResidual(prices);
    const double enough = std::max(share * error, kLeastResidual);
    const bool may_rest = share > 0 || description_->trim_mends;
    for (int step = 0; step < kMostDualSteps && error > enough; ++step) {
      CheckInterrupt();
      if ((may_rest && static_cast<double>(WorkDone() - start) > kAmpleWork) ||
          !Improve(error, step < kBoldSteps, prices))
        break;
      error = FindResidual(prices);
    }
    prices_ = std::move(prices);
  }

  void Search(In dual, Image& image) override {
    Vector point;
    bool is_in_set = false;
    for (int growths = 0; !is_in_set && growths <= kMostGrowths; ++growths) {
      if (growths > 0 && !description_.can_grow()) break;
      if (growths > 0) Grow();
      Converge(dual, 0);
      trial_ = w_;
      DropResidue(trial_);
      if (description_->trim) description_->trim(trial_);
      is_in_set = description_.Admits(trial_, point);
    }
    if (!is_in_set) Rescue(dual, image.point, point);

    image.variables = w_;
    image.mirrored.resize(size());
    for (int j = 0; j < size(); ++j) {
      image.mirrored[j] = entropy_ ? std::min(scores_[j], top_scores_[j])
                                   : weights()[j] * w_[j];
    }
    image.point = std::move(point);
    image.slack = -Dot(prices_, residual_);
  }

  // Writes to w the variables at the scores `scores_` + length·`score_change_`.
  void FindAmounts(double length, Out w) const {
    CountWork((entropy_ ? 10.0 : 2.0) * size());
    const In weight = weights();
    for (int j = 0; j < size(); ++j) {
      const double score = (scores_[j] + length * score_change_[j]) / weight[j];
      // The exponential is slow where it underflows.
      w[j] = std::min(entropy_ ? (score > -600 ? std::exp(score) : 0)
                               : std::max(score, 0.0),
                      upper_[j]);
    }
  }

  // Sets `residual_` to b - A·w, and returns how far the prices are from
  // optimal.
  double FindResidual(In prices) {
    description_->columns.WeightedSum(w_, residual_);
    double error = 0;
    for (int i = 0; i < Size(residual_); ++i) {
      const double r = residual_[i] = description_->bounds[i] - residual_[i];
      const bool may_be_slack = !description_->is_equation[i] && r > 0;
      error = std::max(error, may_be_slack
                                  ? std::min(r, -prices[i] * row_scales_[i])
                                  : std::abs(r));
    }
    return error / std::max(1.0, MaxAbs(description_->bounds));
  }

  // Takes one Newton step with a line search, and updates `prices`. Returns
  // false if rounding errors leave no direction of ascent.
  bool Improve(double error, bool bold, Out prices) {
    const Vector change = Direction(error, bold, prices);
    const double slope = Dot(change, residual_);
    if (!(slope > 0 && slope < kInfinity)) return false;
    description_->columns.RowDots(change, score_change_);
    double longest = kInfinity;
    for (int i = 0; i < Size(change); ++i) {
      if (!description_->is_equation[i] && change[i] > 0)
        longest = std::min(longest, -prices[i] / change[i]);
    }
    const double length = Length(slope, longest);
    Axpy(length, score_change_, scores_);
    for (int i = 0; i < Size(change); ++i) {
      const bool reaches_zero = !description_->is_equation[i] &&
                                change[i] > 0 &&
                                length >= -prices[i] / change[i];
      prices[i] = reaches_zero ? 0 : prices[i] + length * change[i];
    }
    std::swap(w_, trial_);
    return true;
  }

  // Returns Newton's change to the prices, with some inequalities' prices held
  // at 0. Unless `bold`, only those that are 0 already are held. If that change
  // does not ascend, it returns a scaled gradient instead.
  Vector Direction(double error, bool bold, In prices) {
    const int m = Size(prices);
    Vector h(size());
    Vector diagonal(m);
    for (int j = 0; j < size(); ++j) {
      if (scores_[j] > top_scores_[j] ||
          (entropy_ ? w_[j] < kNegligible * error : scores_[j] < 0))
        continue;
      h[j] = (entropy_ ? w_[j] : 1) / weights()[j];
      for (const auto [i, value] : description_->columns[j])
        diagonal[i] += value * value * h[j];
    }
    Vector damping(m);
    Vector steepest(m);  // Each price's own best step, which always ascends.
    std::vector<int> held;
    for (int i = 0; i < m; ++i) {
      damping[i] = kDamping * std::min(error, 1.0) * row_scales_[i] +
                   kLeastDamping * diagonal[i];
      diagonal[i] += damping[i];
      steepest[i] = residual_[i] / diagonal[i];
      if (description_->is_equation[i] || steepest[i] < -prices[i]) continue;
      steepest[i] = -prices[i];
      if (bold || prices[i] == 0) held.push_back(i);
    }
    Vector change;
    for (int tries = 0, known = -1; known < Size(held) && tries < kMostHoldings;
         ++tries) {
      known = Size(held);
      change = SolveHolding(held, prices, h, damping, diagonal);
      for (int i = 0; i < m; ++i) {
        if (description_->is_equation[i] || change[i] <= -prices[i] ||
            (!bold && prices[i] < 0))
          continue;
        change[i] = -prices[i];
        held.push_back(i);
      }
    }
    const double slope = Dot(change, residual_);
    return slope > 0 && slope < kInfinity ? change : steepest;
  }

  // Returns Newton's change to the prices, given that those in `held` go to 0.
  Vector SolveHolding(std::span<const int> held, In prices, In h, Out damping,
                      Out diagonal) {
    if (held.empty()) return system_->Solve(h, damping, diagonal, residual_);
    Vector right(prices.size());
    for (const int i : held) right[i] = -prices[i];
    description_->columns.RowDots(right, trial_);
    for (int j = 0; j < size(); ++j) trial_[j] *= h[j];
    description_->columns.WeightedSum(trial_, right);
    Combine(1, residual_, -1, right, right);
    for (const int i : held) {
      damping[i] = diagonal[i] = kRigid;
      right[i] = 0;
    }
    Vector change = system_->Solve(h, damping, diagonal, right);
    for (const int i : held) change[i] = -prices[i];
    return change;
  }

  // Returns the slope of the dual function at `length` along the step, where
  // `first_slope` is its slope at 0. Also writes the variables at that length
  // to w.
  double SlopeAt(double length, double first_slope, Out w) const {
    FindAmounts(length, w);
    double fall = 0;
    for (int j = 0; j < size(); ++j) fall += score_change_[j] * (w[j] - w_[j]);
    return first_slope - fall;
  }

  // Returns a step length, up to `longest`, at which the dual function is near
  // its maximum along the step. The variables there are left in `trial_`.
  double Length(double first_slope, double longest) {
    Interval lengths{0, kInfinity};
    Interval slopes{first_slope, 0};  // At those two lengths.
    double length = std::min(longest, 1.0);
    Vector halfway(size());
    for (int trial = 0; trial < kMostLengthTrials; ++trial) {
      const double slope = SlopeAt(length, first_slope, trial_);
      // Past the top, the slope halfway shows whether the dual has still risen.
      if (slope >= 0 ? slope <= kFlatEnough * first_slope || length >= longest
                     : -slope <= kFlatEnough * first_slope &&
                           SlopeAt(length / 2, first_slope, halfway) > -slope)
        return length;
      (slope > 0 ? lengths.low : lengths.high) = length;
      (slope > 0 ? slopes.low : slopes.high) = slope;
      // The secant's root is kept off the ends, so that the interval shrinks.
      const double share =
          std::clamp(slopes.low / (slopes.low - slopes.high), 0.1, 0.6);
      length = lengths.high == kInfinity
                   ? std::min(4 * length, longest)
                   : lengths.low + share * (lengths.high - lengths.low);
    }
    FindAmounts(lengths.low, trial_);
    return lengths.low;
  }

  // Replaces `point`, which the search has left outside the set, by a point of
  // the set. That is a nearby mixture if the set is small, or else the last
  // point played, or else a best response. The regret bounds hold whatever is
  // played, since they charge for the difference.
  void Rescue(In dual, In last, Vector& point) const {
    if (!set_.traits().needs_nonnegative_costs && set_.size() <= kMostRescued) {
      VertexPool pool(set_.size());
      Vector weights = DecomposeInto(set_, point, pool);
      point = pool.Mean(weights);
    } else if (!last.empty()) {
      point.assign(last.begin(), last.end());
    } else {
      Vector cost(set_.size());
      description_->lift.WeightedSum(Negated(dual), cost);
      set_.NewResponder()(cost, point);
    }
  }

  const StrategySet& set_;
  GrowingDescription description_;
  bool entropy_;
  MemoryLedger& memory_;
  std::optional<PriceSystem> system_;
  Vector upper_;
  // The score at which each variable reaches its upper bound.
  Vector top_scores_;
  Vector prices_;      // The prices at which the last search ended.
  Vector row_scales_;  // The largest term that each diagonal entry can have.
  Vector residual_;
  Vector scores_;
  Vector w_;
  Vector trial_;
  Vector score_change_;
};

}  // namespace

std::unique_ptr<Projection> NewDualNewton(
    const StrategySet& set, std::unique_ptr<Description> description,
    MirrorMap map, MemoryLedger& memory) {
  return std::make_unique<DualNewton>(set, std::move(description), map, memory);
}

}  // namespace saddle
