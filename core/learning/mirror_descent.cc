// Online mirror descent. ω is the divergence from the first point, less its
// least value over the set. That point is the caller's, or else minimises the
// map.
//
// q = ‖l - k‖*² / (2σ), where σ is ω's strong convexity: 1 for the Euclidean
// map, and 1/rank (not the paper's 1) for the entropy in the 1-norm. All points
// of a base polytope have the same sum, so there any constant k may be taken
// from the loss. Other sets have no rank, and so their entropy has no q.
//
// The observed rule needs the lazy form. Under the worst-case rule each iterate
// is a step from the last, as in the paper, and a step that shrinks needs the
// set's diameter in place of D. The entropy has no finite diameter, so it then
// takes the lazy form too.
//
// On a base polytope D is known. On any other set the bound has ω at the best
// strategy in hindsight, and the steps take D for the largest such value so
// far.
#include <algorithm>
#include <cmath>

#include "core/base/abort.h"
#include "core/learning/no_regret.h"
#include "core/projection/projection.h"
#include "core/submodular/polymatroid.h"

namespace saddle {
namespace {

// Returns an upper bound on max ω - min ω for ω = ½‖x‖², where `center` is the
// point nearest to 0. It bounds each x² by its chord over the range of amounts.
double EuclideanRadius(const Polymatroid& set, In center) {
  const auto [low, high] = set.traits().amounts;
  double sum = 0;
  for (const double x : center) sum += (high - x) * (x - low);
  return sum / 2;
}

class MirrorDescent : public NoRegretLearner {
 public:
  MirrorDescent(const StrategySet& set, MirrorMap map, VertexPool& pool,
                MemoryLedger& memory, In start)
      : NoRegretLearner(set),
        bases_(set.polymatroid()),
        entropy_(map == MirrorMap::kEntropy),
        projection_(NewProjection(set, map, pool, memory)),
        origin_(projection_->size()),
        costs_(origin_) {
    Vector vertex(set.size());
    const Responder respond = set.NewResponder();
    if (entropy_ && bases_ == nullptr) {
      // A prior with the mass of a light strategy keeps a flow from filling its
      // cycles, which would only add to D.
      respond(Vector(set.size(), 1), vertex);
      const double mass = std::max(Sum(vertex), set.traits().amounts.high);
      const double prior = mass > 0 ? mass / Sum(projection_->weights()) : 1;
      Scale(std::log(prior), projection_->weights(), origin_);
    }
    image_ = &projection_->Project(origin_);
    first_ = image_->variables;
    if (entropy_) floor_ = Entropy(first_, image_->mirrored) - image_->slack;
    if (bases_ != nullptr) FindRadii();
    const bool has_start = !entropy_ && !start.empty();
    if (has_start) first_ = projection_->VariablesOf(start);
    if (!entropy_) origin_ = projection_->Mirrored(first_);
    dual_ = has_start || bases_ == nullptr ? origin_ : Vector(origin_.size());
    if (bases_ != nullptr && !has_start) return;
    // The strategy that overlaps least with the first point is far from it, and
    // so gives an estimate of D.
    respond(has_start ? start : image_->point, vertex);
    // On a base polytope, ‖u - c‖² = ‖u‖² - 2·c·u + ‖c‖², and the chord of x²
    // bounds ‖u‖².
    radius_ = bases_ == nullptr ? Omega(vertex)
                                : EuclideanRadius(*bases_, first_) +
                                      Dot(first_, first_) - Dot(first_, vertex);
  }

  In mixture() const override { return image_->mixture; }

  void Transfer(Archive& archive) override {
    NoRegretLearner::Transfer(archive);
    archive.Array("descent.dual", dual_);
    if (bases_ != nullptr) return;
    projection_->Transfer("descent.projection", archive);
    archive.Value("descent.radius", radius_);
    archive.Value("descent.lead_step", lead_step_);
    archive.Value("descent.farthest", farthest_);
    archive.Value("descent.shortfall", shortfall_);
  }

 private:
  void FindRadii() {
    if (entropy_) {
      const double high = set_.traits().amounts.high;
      for (const double x : first_)
        radius_ += x > 0 ? x * std::log(high / x) : 0;
    } else {
      radius_ = EuclideanRadius(*bases_, first_);
    }
    diameter_ = entropy_ ? radius_ : HalfSquaredDiameter(*bases_, first_);
  }

  // Returns the entropy of `w` relative to the prior, up to a constant.
  double Entropy(In w, In mirrored) const {
    const double entropy = Dot(w, mirrored);
    if (bases_ != nullptr) return entropy;
    return entropy - Dot(w, origin_) - Dot(w, projection_->weights());
  }

  // ω at a pure strategy.
  double Omega(In vertex) const {
    const Vector w = projection_->VariablesOf(vertex);
    if (!entropy_) return projection_->Divergence(w, first_);
    Vector mirrored(w.size());
    for (int j = 0; j < Size(w); ++j) {
      if (w[j] > 0 && w[j] != 1)
        mirrored[j] = projection_->weights()[j] * std::log(w[j]);
    }
    return Entropy(w, mirrored) - floor_;
  }

  bool incremental() const override {
    return !observed_ && (!entropy_ || constant_step());
  }
  bool has_worst_case() const override {
    return !entropy_ || bases_ != nullptr;
  }

  void Descend(Out point) override {
    if (MaxAbs(dual_) > (bases_ != nullptr ? 1e290 : 1e100)) {
      throw Abort{absl::OutOfRangeError(
          "the step times the losses overflows. Use a smaller step_size, or "
          "losses nearer to zero.")};
    }
    image_ = &projection_->Project(dual_);
    Copy(image_->point, point);
  }

  std::optional<double> Lead(double step, In total, Out point) override {
    projection_->Gather(total, costs_);
    Combine(1, origin_, -step, costs_, dual_);
    if (step < lead_step_) projection_->Rescale(step / lead_step_);
    lead_step_ = step;
    Descend(point);
    if (step == 0) return std::nullopt;
    const Vector& w = image_->variables;
    const double omega = entropy_ ? Entropy(w, image_->mirrored) - floor_
                                  : projection_->Divergence(w, first_);
    return Dot(costs_, w) + (omega - image_->slack) / step;
  }

  double Radius() override {
    return bases_ == nullptr || observed_ || constant_step() ? radius_
                                                             : diameter_;
  }

  double RadiusTo(In leader) override {
    if (bases_ != nullptr) return observed_ ? Omega(leader) : Radius();
    if (!std::ranges::equal(leader, leader_)) {
      leader_omega_ = Omega(leader);
      leader_.assign(leader.begin(), leader.end());
    }
    radius_ = std::max(radius_, leader_omega_);
    if (observed_ || constant_step()) return leader_omega_;
    // No iterate is further from the leader than by way of the first point.
    farthest_ =
        std::max(farthest_, projection_->Divergence(image_->variables, first_));
    return std::pow(std::sqrt(leader_omega_) + std::sqrt(farthest_), 2);
  }

  double Center(In loss) const {
    if (bases_ == nullptr) return 0;
    const Interval range = RangeOf(loss);
    return entropy_ || range.low == range.high ? (range.low + range.high) / 2
                                               : Sum(loss) / Size(loss);
  }

  double LossSize(In loss, double /*range*/) override {
    const Interval range = RangeOf(loss);
    const double spread =
        bases_ != nullptr ? range.high - range.low : MaxAbs(loss);
    if (!(spread > 0)) return 0;
    // A set that is not a base polytope has no rank. There the result only
    // chooses a step and proves no bound, so the first point's mass can stand
    // in.
    const double rank = bases_ != nullptr ? bases_->rank()
                                          : Dot(first_, projection_->weights());
    if (entropy_) return spread / 2 * std::sqrt(rank / 2);
    const double center = Center(loss);
    projection_->Gather(loss, costs_);
    double sum = 0;
    for (int j = 0; j < Size(costs_); ++j) {
      const double share = (costs_[j] - center) / spread;
      sum += share * share / projection_->weights()[j];
    }
    return spread * std::sqrt(sum / 2);
  }

  void Finish(In loss, PlayerRound& report) override {
    if (!incremental()) return;
    const double center = Center(loss);
    projection_->Gather(loss, costs_);
    for (int j = 0; j < Size(costs_); ++j)
      dual_[j] = image_->mirrored[j] - step_ * (costs_[j] - center);
    if (bases_ != nullptr) return;
    // The proof assumes that projections are exact, and that the point played
    // is the one that their variables give. Add what both errors can cost.
    shortfall_ += std::max(image_->slack, 0.0) / step_ + Dot(loss, iterate_) -
                  Dot(costs_, image_->variables);
    report.regret_bound = report.regret_bound.value_or(0) + shortfall_;
  }

  const Polymatroid* bases_;  // Null unless the set is a base polytope.
  bool entropy_;
  std::unique_ptr<Projection> projection_;
  const Projection::Image* image_;  // The latest result of `projection_`.
  Vector origin_;     // The mirror image that the steps start from.
  Vector first_;      // The first point's variables.
  double floor_ = 0;  // The least Entropy() over the set.
  Vector costs_;
  Vector dual_;  // The next iterate's mirror image, before projection.
  double lead_step_ = 0;
  double radius_ = 0;
  double diameter_ = 0;
  Vector leader_;
  double leader_omega_ = 0;
  double farthest_ = 0;   // The largest ω of any iterate.
  double shortfall_ = 0;  // What inexact projections have added to the bound.
};

}  // namespace

double HalfSquaredDiameter(const Polymatroid& set, In center) {
  const auto [low, high] = set.traits().amounts;
  const double movable =
      std::min(set.rank() - set.size() * low, set.size() * high - set.rank());
  return std::min(4 * EuclideanRadius(set, center), (high - low) * movable);
}

std::unique_ptr<NoRegretLearner> NewMirrorDescent(const StrategySet& set,
                                                  MirrorMap map,
                                                  VertexPool& pool,
                                                  MemoryLedger& memory,
                                                  In start) {
  return std::make_unique<MirrorDescent>(set, map, pool, memory, start);
}

}  // namespace saddle
