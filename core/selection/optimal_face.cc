#include "core/selection/optimal_face.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "absl/strings/str_cat.h"

namespace saddle {
namespace {

// The interior point takes 10 to 35 steps when it works.
constexpr int kMostBarrierSteps = 80;
// Lines whose sizes are within this factor need no scaling.
constexpr double kEvenEnough = 1e3;
// Each sweep halves the logarithm of the lines' unevenness (Ruiz, "A scaling
// algorithm to equilibrate both rows and columns norms in matrices").
constexpr int kScalingSweeps = 6;
// An entry within this share of the value is taken to equal it.
constexpr double kSameAsValue = 4e-15;
// Scaling needs the exact value. Each pass corrects it by a step of Newton's
// method, and two are usually enough.
constexpr int kMostPasses = 8;
// An iterate is marked each time that the gap has fallen by this factor.
constexpr double kMarkSpacing = 30;

}  // namespace

OptimalFace::OptimalFace(Arena& arena)
    : problem_(arena.problem),
      first_(problem_.size(0) <= problem_.size(1) ? 0 : 1),
      // The memory is for the entries, and the barrier's scaled copy and normal
      // matrix.
      memory_(arena.memory, 24.0 * problem_.size(0) * problem_.size(1)) {
  const Certificate& certificate = arena.certificate;
  Vector cost(problem_.size(0));
  problem_.Cost(0, certificate.best(1), cost);
  value_ = Dot(cost, certificate.best(0)) -
           Dot(problem_.linear(1), certificate.best(1));
}

Vector OptimalFace::LossesAgainst(int p, int j) {
  meter_.Add(size_t{5} * (problem_.size(0) + problem_.size(1)));
  Vector pure(problem_.size(1 - p));
  pure[j] = 1;
  Vector losses(problem_.size(p));
  problem_.Cost(p, pure, losses);
  const double value = p == 0 ? value_ : -value_;
  for (int i = 0; i < Size(losses); ++i) {
    const double excess = losses[i] - problem_.linear(1 - p)[j] - value;
    losses[i] = std::abs(excess) <= kSameAsValue * std::abs(value)
                    ? 0
                    : excess * factors_[p][i] * factors_[1 - p][j];
  }
  return losses;
}

std::array<Vector, 2> OptimalFace::LineSizes() {
  std::array sizes{Vector(problem_.size(0)), Vector(problem_.size(1))};
  for (int j = 0; j < problem_.size(1); ++j) {
    const Vector losses = LossesAgainst(0, j);
    sizes[1][j] = MaxAbs(losses);
    for (int i = 0; i < Size(losses); ++i)
      sizes[0][i] = std::max(sizes[0][i], std::abs(losses[i]));
  }
  return sizes;
}

void OptimalFace::Pose() {
  for (const int p : {0, 1}) factors_[p].assign(problem_.size(p), 1);
  std::array<Vector, 2> sizes = LineSizes();
  const double largest = MaxAbs(sizes[0]);
  const auto is_small = [&](double size) {
    return size > 0 && kEvenEnough * size < largest;
  };
  is_scaled_ = std::ranges::any_of(sizes[0], is_small) ||
               std::ranges::any_of(sizes[1], is_small);
  for (int sweep = 0; is_scaled_ && sweep < kScalingSweeps; ++sweep) {
    for (const int p : {0, 1}) {
      for (int i = 0; i < Size(sizes[p]); ++i) {
        if (sizes[p][i] > 0) factors_[p][i] /= std::sqrt(sizes[p][i]);
      }
    }
    sizes = LineSizes();
  }
  if (!is_scaled_ && largest > 0) Scale(1 / largest, factors_[0], factors_[0]);
  // A line of zeros takes the largest factor, so that it is not lost.
  for (int p = 0; is_scaled_ && p < 2; ++p) {
    const double most = MaxAbs(factors_[p]);
    for (int i = 0; i < Size(sizes[p]); ++i) {
      if (sizes[p][i] == 0) factors_[p][i] = most;
    }
  }

  Vector entries;
  for (int j = 0; j < problem_.size(1 - first_); ++j)
    std::ranges::copy(LossesAgainst(first_, j), std::back_inserter(entries));
  barrier_.emplace(problem_.size(first_), problem_.size(1 - first_),
                   std::move(entries));
  marks_ = {MarkNow(), MarkNow()};
  steps_ = 0;
}

OptimalFace::Mark OptimalFace::MarkNow() const {
  Mark mark{barrier_->gap()};
  for (const int p : {0, 1}) {
    for (int i = 0; i < problem_.size(p); ++i)
      mark.ratios.push_back(strategy(p)[i] / slack(p)[i]);
  }
  return mark;
}

// Near the end, either the weight or the slack falls with the gap, and the
// other stands still. Unlike their sizes, that does not depend on any scale
// (El-Bakry, Tapia and Zhang, "A study of indicators for identifying zero
// variables in interior-point methods").
bool OptimalFace::IsUsed(int p, int i) const {
  return strategy(p)[i] / slack(p)[i] >=
         marks_[0].ratios[p * problem_.size(0) + i];
}

std::pair<double, double> OptimalFace::Values() {
  std::array<Vector, 2> used;
  for (const int p : {0, 1}) {
    for (int i = 0; i < problem_.size(p); ++i)
      used[p].push_back(IsUsed(p, i) ? strategy(p)[i] : 0);
  }
  double scaled = 0;
  for (int j = 0; j < problem_.size(1); ++j) {
    if (used[1][j] > 0)
      scaled += used[1][j] * Dot(LossesAgainst(0, j), used[0]);
  }
  const double mass = Dot(used[0], factors_[0]) * Dot(used[1], factors_[1]);
  return {scaled, mass > 0 ? value_ + scaled / mass : value_};
}

void OptimalFace::Step() {
  if (!barrier_) Pose();
  const double gap = barrier_->gap();
  if (gap > kGap && steps_ < kMostBarrierSteps) {
    steps_ = barrier_->Step() ? steps_ + 1 : kMostBarrierSteps;
    if (kMarkSpacing * barrier_->gap() <= marks_[1].gap)
      marks_ = {std::move(marks_[1]), MarkNow()};
    return;
  }
  const auto [scaled, value] = Values();
  found_ = !is_scaled_ || std::abs(scaled) <= kGap / 10 || value == value_ ||
           ++passes_ == kMostPasses;
  if (found_) return;
  value_ = value;
  barrier_.reset();
}

void OptimalFace::Transfer(Archive& archive) {
  archive.Value("face.value", value_);
  archive.Value("face.passes", passes_);
  if (archive.loading() ? !archive.Has("face.steps") : !barrier_) return;
  if (archive.loading()) Pose();
  archive.Value("face.steps", steps_);
  archive.Value("face.found", found_);
  barrier_->Transfer("face.barrier", archive);
  for (const int k : {0, 1}) {
    archive.Value(absl::StrCat("face.gap.", k), marks_[k].gap);
    archive.Array(absl::StrCat("face.ratios.", k), marks_[k].ratios);
  }
}

}  // namespace saddle
