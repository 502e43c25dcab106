// Online mirror descent on a base polytope, from the point that minimises the
// mirror map ω.
//
// q = ‖l - c‖*² / (2σ), where σ is ω's strong convexity: 1 for the Euclidean
// map, and 1/rank (not the paper's 1) for the entropy in the 1-norm. All points
// have the same sum, so any constant c may be taken from the loss.
//
// With a constant step, D = max ω - min ω. With a shrinking one the Euclidean
// map needs the diameter instead. The entropy has no finite diameter, so it
// takes the lazy form, which projects exp(-η_t·Σl).
#include <cmath>

#include "core/base/abort.h"
#include "core/learning/no_regret.h"
#include "core/submodular/polymatroid.h"

namespace saddle {
namespace {

// At least max ω - min ω for ω = ½‖x‖², by the chord of x² over the amounts.
double EuclideanRadius(const Polymatroid& set, In center) {
  const auto [low, high] = set.traits().amounts;
  double sum = 0;
  for (const double x : center) sum += (high - x) * (x - low);
  return sum / 2;
}

class MirrorDescent : public NoRegretLearner {
 public:
  MirrorDescent(const Polymatroid& set, MirrorMap map)
      : NoRegretLearner(set),
        entropy_(map == MirrorMap::kEntropy),
        rank_(set.rank()),
        project_(set.NewProjector(map)),
        dual_(set.size()),
        mirrored_(set.size()) {
    project_(dual_, iterate_, mirrored_);
    if (entropy_) {
      for (const double x : iterate_)
        radius_ += x > 0 ? x * std::log(set.traits().amounts.high / x) : 0;
      diameter_ = radius_;
    } else {
      radius_ = EuclideanRadius(set, iterate_);
      diameter_ = HalfSquaredDiameter(set, iterate_);
    }
  }

  void Propose() override {
    if (!incremental()) Scale(-step_, meter_.total_loss(), dual_);
    if (MaxAbs(dual_) > 1e290) {
      throw Abort{absl::OutOfRangeError(
          "the step times the losses overflows. Use a smaller step_size, or "
          "losses nearer to zero.")};
    }
    project_(dual_, iterate_, mirrored_);
  }

  void Transfer(Archive& archive) override {
    NoRegretLearner::Transfer(archive);
    archive.Array("descent.dual", dual_);
  }

 private:
  double Radius() override { return adaptive_ ? diameter_ : radius_; }
  bool incremental() const override { return !entropy_ || !adaptive_; }

  double Center(In loss) const {
    const Interval range = RangeOf(loss);
    return entropy_ || range.low == range.high ? (range.low + range.high) / 2
                                               : Sum(loss) / Size(loss);
  }

  double LossSize(In loss, double /*range*/) override {
    const Interval range = RangeOf(loss);
    const double spread = range.high - range.low;
    if (!(spread > 0)) return 0;
    if (entropy_) return spread / 2 * std::sqrt(rank_ / 2);
    const double center = Center(loss);
    double sum = 0;
    for (const double l : loss)
      sum += (l - center) / spread * ((l - center) / spread);
    return spread * std::sqrt(sum / 2);
  }

  void Finish(In loss, PlayerRound& /*report*/) override {
    if (!incremental()) return;
    const double center = Center(loss);
    for (size_t e = 0; e < loss.size(); ++e)
      dual_[e] = mirrored_[e] - step_ * (loss[e] - center);
  }

  bool entropy_;
  double rank_;
  Projector project_;
  Vector dual_;  // The next iterate's mirror image, before projection.
  Vector mirrored_;
  double radius_ = 0;
  double diameter_ = 0;
};

}  // namespace

double HalfSquaredDiameter(const Polymatroid& set, In center) {
  const auto [low, high] = set.traits().amounts;
  const double movable =
      std::min(set.rank() - set.size() * low, set.size() * high - set.rank());
  return std::min(4 * EuclideanRadius(set, center), (high - low) * movable);
}

std::unique_ptr<NoRegretLearner> NewMirrorDescent(const Polymatroid& set,
                                                  MirrorMap map) {
  return std::make_unique<MirrorDescent>(set, map);
}

}  // namespace saddle
