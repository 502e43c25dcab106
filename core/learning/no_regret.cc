#include "core/learning/no_regret.h"

#include <cmath>

#include "core/base/status.h"

namespace saddle {
namespace {

// Keeps the step positive on a set with one point.
constexpr double kLeastRadius = 1e-12;
// A new step costs a second call of the oracle. So a step is kept until it is
// this many times too long, which happens about 25 times in each tenfold
// increase of the rounds.
constexpr double kStaleStep = 1.05;
// Past this, step·L has no digits left after the point.
constexpr double kLargestScore = 1e15;
// `head_start_` is at least this share of the loss's largest entry, since a
// smaller range may be only rounding.
constexpr double kLeastHeadStart = 1e-6;

}  // namespace

absl::Status CheckStepDecay(double decay, bool has_step) {
  if (!(decay >= 0 && decay <= 1))
    return Invalid("step_decay is ", decay, ". It must be from 0 to 1.");
  if (decay > 0 && !has_step)
    return Invalid(
        "step_decay is ", decay,
        ", but there is no first step to decay. Give step_size too.");
  return absl::OkStatus();
}

void NoRegretLearner::FixStep(double step, double decay) {
  step_ = first_step_ = step;
  decay_ = decay;
  adaptive_ = false;
  observed_ = optimistic() || !has_worst_case();
  // The step is given, so the learner need not wait for a loss to choose one.
  if (observed_) head_start_ = 1 / step;
}

double NoRegretLearner::GivenStep() const {
  return first_step_ / std::pow(meter_.rounds() + 1, decay_);
}

void NoRegretLearner::Expect(In guess) {
  guess_.assign(guess.begin(), guess.end());
}

double NoRegretLearner::StepForHorizon(double rounds, In bounds) {
  // A loss is largest, in every geometry here, with entries of both signs.
  Vector loss(bounds.begin(), bounds.end());
  for (size_t e = 1; e < loss.size(); e += 2) loss[e] = -loss[e];
  const double range =
      2 * std::min(AbsSum(bounds) * set_.traits().LargestAmount(),
                   MaxAbs(bounds) * set_.LargestNorm());
  const double size = LossSize(loss, range);
  return size > 0 ? std::sqrt(std::max(Radius(), kLeastRadius) / rounds) / size
                  : 1;
}

void NoRegretLearner::Propose() {
  if (incremental()) return Descend(iterate_);
  const bool waiting = observed_ && head_start_ == 0;
  if (optimistic()) {
    meter_.TotalWith(guess_, next_total_);
    Lead(waiting ? 0 : std::min(step_, LongestStep(next_total_)), next_total_,
         iterate_);
    iterate_value_ = value_;
    return;
  }
  if (!has_next_) {
    next_value_ = Lead(waiting ? 0 : step_, meter_.total_loss(), next_);
    has_next_ = true;
  }
  Copy(next_, iterate_);
  // A shorter step can only raise F. Taking the larger of the two keeps the
  // bound true even where the oracle's rounding says otherwise.
  iterate_value_ = std::max(value_, next_value_.value_or(value_));
}

void NoRegretLearner::Measure(int half, In loss) {
  if (half == 0 || !observed_ || head_start_ == 0)
    return meter_.Measure(half, loss);
  meter_.SkipRange();
  CallOracle(step_, loss);
}

double NoRegretLearner::LongestStep(In total) const {
  return std::min(set_.traits().max_log_weight, kLargestScore) /
         std::max(MaxAbs(total), 1e-280);
}

void NoRegretLearner::CallOracle(double step, In loss) {
  meter_.TotalWith(loss, next_total_);
  outlook_ = {.step = step, .has_next = step < LongestStep(next_total_)};
  has_next_ = false;
  next_value_ =
      outlook_.has_next ? Lead(step, next_total_, next_) : std::nullopt;
}

void NoRegretLearner::Assess(In loss) {
  radius_to_leader_ = std::max(RadiusTo(meter_.leader()), 0.0);
  radius_ = std::max(Radius(), kLeastRadius);
  if (!observed_) return;
  double before = iterate_value_;
  double head_start = head_start_;
  if (head_start == 0) {
    // No iterate has depended on the step yet, so it can still be chosen.
    outlook_ = {.step = step_};
    if (meter_.range() == 0) return;
    // Where the top of the range is only a bound, it is far too high.
    const double range = set_.traits().needs_nonnegative_costs
                             ? std::max(Dot(loss, iterate_), MaxAbs(loss))
                             : meter_.range();
    head_start = std::max({range, kLeastHeadStart * MaxAbs(loss), 1e-280});
    before = Dot(meter_.total_loss(), iterate_);
    CallOracle(radius_ / head_start, loss);
  }
  outlook_.head_start = head_start;
  // Whatever the oracle can show, F has grown by at least the least loss.
  outlook_.value = std::max(next_value_.value_or(-kInfinity),
                            before + meter_.loss_range().low);
  outlook_.cost =
      std::max(0.0, Dot(loss, iterate_) - (outlook_.value - before));
}

PlayerRound NoRegretLearner::Commit(In loss) {
  has_next_ = false;
  PlayerRound report = observed_ ? CommitObserved(loss) : CommitWorstCase(loss);
  if (report.regret_bound)
    report.regret_bound = meter_.Covering(*report.regret_bound);
  if (optimistic()) Expect(loss);
  return report;
}

PlayerRound NoRegretLearner::CommitObserved(In loss) {
  meter_.Commit(iterate_, loss);
  PlayerRound report{.regret = meter_.regret(),
                     .regret_bound = 0,
                     .step_size = outlook_.step,
                     .iterate = iterate_};
  head_start_ = outlook_.head_start;
  if (head_start_ == 0) return report;
  step_ = outlook_.step;
  value_ = outlook_.value;
  penalty_ += outlook_.cost;
  // The losses so far add up to at most Δ + F, and F is at most the leader's
  // loss plus ω(leader)/η. The maximum allows for an inexact F.
  report.regret_bound = penalty_ + std::max(radius_to_leader_ / step_,
                                            value_ - meter_.leader_loss());
  const double wanted = adaptive_
                            ? std::min(radius_ / (head_start_ + penalty_),
                                       LongestStep(meter_.total_loss()) / 2)
                            : GivenStep();
  if (step_ > (adaptive_ ? kStaleStep : 1) * wanted) {
    step_ = wanted;
  } else {
    has_next_ = outlook_.has_next;
  }
  return report;
}

PlayerRound NoRegretLearner::CommitWorstCase(In loss) {
  const double range = meter_.range();
  const double size = LossSize(loss, range);
  // Until a loss tells strategies apart, no iterate has depended on the step.
  const bool may_adapt_now = incremental() || total_size_ == 0;
  total_size_ = std::hypot(total_size_, size);
  double next = step_;
  if (decay_ > 0) {
    next = first_step_ / std::pow(meter_.rounds() + 2, decay_);
  } else if (adaptive_ && total_size_ > 0) {
    next = std::sqrt(radius_ / 2) / std::max(total_size_, 1e-280);
    if (may_adapt_now) step_ = next;
  }
  const double term = step_ * size * size;
  penalty_ += incremental() ? term : std::min(term, range);
  meter_.Commit(iterate_, loss);

  PlayerRound report{.regret = meter_.regret(),
                     .regret_bound = total_size_ > 0
                                         ? radius_to_leader_ / step_ + penalty_
                                         : 0,
                     .step_size = step_,
                     .approximate = approximate(),
                     .iterate = iterate_};
  Finish(loss, report);
  step_ = next;
  return report;
}

void NoRegretLearner::Transfer(Archive& archive) {
  meter_.Transfer("learner", archive);
  archive.Value("learner.step", step_);
  archive.Value("learner.adaptive", adaptive_);
  archive.Value("learner.total_size", total_size_);
  archive.Value("learner.penalty", penalty_);
  if (archive.loading()) {
    has_next_ = false;
    observed_ = false;  // Checkpoints before version 1.2 have only one rule.
  }
  archive.OptionalValue("learner.observed", observed_);
  archive.OptionalValue("learner.head_start", head_start_);
  archive.OptionalValue("learner.value", value_);
  if (optimistic()) archive.Array("learner.guess", guess_);
}

}  // namespace saddle
