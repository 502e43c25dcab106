// Online mirror descent on a base polytope. ω is ½‖x - c‖², or Σ x·ln x less
// its value at c, where the first point c is the caller's or minimises the map.
//
// q = ‖l - k‖*² / (2σ), where σ is ω's strong convexity: 1 for the Euclidean
// map, and 1/rank (not the paper's 1) for the entropy in the 1-norm. All points
// have the same sum, so any constant k may be taken from the loss.
//
// The observed rule needs the lazy form. Under the worst-case rule each iterate
// is a step from the last, as in the paper, and a step that shrinks needs the
// set's diameter in place of D. The entropy has no finite diameter, so it then
// takes the lazy form too.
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

double NegativeEntropy(In point) {
  double sum = 0;
  for (const double x : point) sum += x > 0 && x != 1 ? x * std::log(x) : 0;
  return sum;
}

class MirrorDescent : public NoRegretLearner {
 public:
  MirrorDescent(const Polymatroid& set, MirrorMap map, In start)
      : NoRegretLearner(set),
        entropy_(map == MirrorMap::kEntropy),
        rank_(set.rank()),
        project_(set.NewProjector(map)),
        first_(set.size()),
        dual_(set.size()),
        mirrored_(set.size()) {
    project_(dual_, first_, mirrored_);
    const auto [low, high] = set.traits().amounts;
    if (entropy_) {
      first_entropy_ = NegativeEntropy(first_);
      for (const double x : first_)
        radius_ += x > 0 ? x * std::log(high / x) : 0;
      diameter_ = radius_;
      return;
    }
    radius_ = EuclideanRadius(set, first_);
    diameter_ = HalfSquaredDiameter(set, first_);
    if (start.empty()) return;
    Copy(start, first_);
    Copy(start, dual_);
    // ‖u - c‖² = ‖u‖² - 2·c·u + ‖c‖², and the chord of x² bounds ‖u‖².
    Vector farthest(set.size());
    set.NewResponder()(first_, farthest);
    radius_ = EuclideanRadius(set, first_) + Dot(first_, first_) -
              Dot(first_, farthest);
  }

  void Transfer(Archive& archive) override {
    NoRegretLearner::Transfer(archive);
    archive.Array("descent.dual", dual_);
  }

 private:
  bool incremental() const override {
    return !observed_ && (!entropy_ || constant_step());
  }

  void Descend(Out point) override {
    if (MaxAbs(dual_) > 1e290) {
      throw Abort{absl::OutOfRangeError(
          "the step times the losses overflows. Use a smaller step_size, or "
          "losses nearer to zero.")};
    }
    project_(dual_, point, mirrored_);
  }

  std::optional<double> Lead(double step, In total, Out point) override {
    Combine(entropy_ ? 0 : 1, first_, -step, total, dual_);
    Descend(point);
    if (step == 0) return std::nullopt;
    const double omega = entropy_ ? Dot(point, mirrored_) - first_entropy_
                                  : SquaredDistance(point, first_) / 2;
    return Dot(total, point) + omega / step;
  }

  double Radius() override {
    return observed_ || constant_step() ? radius_ : diameter_;
  }

  double RadiusTo(In leader) override {
    if (!observed_) return Radius();
    return entropy_ ? NegativeEntropy(leader) - first_entropy_
                    : SquaredDistance(leader, first_) / 2;
  }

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
  Vector first_;  // c.
  double first_entropy_ = 0;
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
                                                  MirrorMap map, In start) {
  return std::make_unique<MirrorDescent>(set, map, start);
}

}  // namespace saddle
