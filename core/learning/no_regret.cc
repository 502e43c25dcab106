#include "core/learning/no_regret.h"

#include <cmath>

namespace saddle {
namespace {

// Keeps the step positive on a set with one point.
constexpr double kLeastRadius = 1e-12;

}  // namespace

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

void NoRegretLearner::Measure(int half, In loss) {
  meter_.Measure(half, loss);
  if (half == 1) return;
  radius_ = std::max(Radius(), kLeastRadius);
  radius_to_leader_ = std::max(RadiusTo(meter_.leader()), 0.0);
}

PlayerRound NoRegretLearner::Commit(In loss) {
  const double range = meter_.range();
  const double size = LossSize(loss, range);
  // Until a loss tells strategies apart, no iterate has depended on the step.
  const bool may_look_ahead = incremental() || total_size_ == 0;
  total_size_ = std::hypot(total_size_, size);
  const double next =
      adaptive_ && total_size_ > 0
          ? std::sqrt(radius_ / 2) / std::max(total_size_, 1e-280)
          : step_;
  if (may_look_ahead) step_ = next;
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
  step_ = next;
  Finish(loss, report);
  return report;
}

void NoRegretLearner::Transfer(Archive& archive) {
  meter_.Transfer("learner", archive);
  archive.Value("learner.step", step_);
  archive.Value("learner.adaptive", adaptive_);
  archive.Value("learner.total_size", total_size_);
  archive.Value("learner.penalty", penalty_);
}

}  // namespace saddle
