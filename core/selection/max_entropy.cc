// Each player's optimal strategy of the greatest entropy, in a matrix game.
// This is what Balduzzi et al. ("Re-evaluating evaluation") rate agents by.
//
// OptimalFace shows which strategies some optimum uses, and which of the
// opponent's are tight against every optimum. The entropy is then raised by
// Newton's method, along the directions that keep those tight. A barrier keeps
// the others slack.
#include <algorithm>
#include <cmath>
#include <utility>

#include "core/base/abort.h"
#include "core/linear/orthonormal.h"
#include "core/selection/optimal_face.h"
#include "core/selection/selection.h"

namespace saddle {
namespace {

// A tight constraint within this share of the others' span adds nothing to
// them.
constexpr double kDependent = 1e-9;
// A strategy that no optimum uses is left with about the face's gap.
constexpr double kLeastKept = 100 * OptimalFace::kGap;
// The barrier's weight starts at the first, and shrinks by the third at a time.
// The strategy's error is at most about the root of the last.
constexpr double kFirstBarrier = 1e-3;
constexpr double kLastBarrier = 1e-13;
constexpr double kBarrierShrink = 0.05;
constexpr int kMostNewtonSteps = 300;

// Maximises Σ -x·ln x + μ·Σ ln s, where x is the first `count` of the amounts
// and s the rest. The amounts move along the rows of `directions`.
class EntropyAscent {
 public:
  EntropyAscent(Vector amounts, int count, int dimension, Vector directions)
      : amounts_(std::move(amounts)),
        count_(count),
        storage_(std::move(directions)),
        directions_{storage_.data(), dimension, Size(amounts_), dimension} {}

  In strategy() const { return In(amounts_).first(count_); }
  bool finished() const {
    return directions_.rows == 0 || barrier_ < kLastBarrier ||
           steps_ >= kMostNewtonSteps;
  }

  void Step() {
    const int r = directions_.rows;
    Vector scaled_storage;
    Vector hessian_storage;
    const View<double> scaled = Zeros(scaled_storage, r, directions_.cols);
    const View<double> hessian = Zeros(hessian_storage, r, r);
    Vector move(r);
    for (int k = 0; k < Size(amounts_); ++k) {
      const double a = amounts_[k];
      const double curvature = k < count_ ? 1 / a : barrier_ / (a * a);
      Scale(std::sqrt(curvature), directions_.Column(k), scaled.Column(k));
      Axpy(Slope(k, a), directions_.Column(k), move);
    }
    AddGram(scaled, Op::kAsIs, hessian);
    for (int i = 0; i < r; ++i) hessian(i, i) *= 1 + 1e-13;
    if (!Cholesky(hessian)) {
      steps_ = kMostNewtonSteps;
      return;
    }
    const View<double> solved{move.data(), r, 1, r};
    SolveLower(hessian, Op::kAsIs, solved);
    const double decrement = Dot(move, move);
    SolveLower(hessian, Op::kTransposed, solved);
    Vector change(amounts_.size());
    for (int k = 0; k < Size(change); ++k)
      change[k] = Dot(directions_.Column(k), move);
    Axpy(BestLength(change), change, amounts_);
    ++steps_;
    if (decrement <= barrier_) barrier_ *= kBarrierShrink;
  }

  void Transfer(Archive& archive) {
    archive.Array("entropy.amounts", amounts_);
    archive.Value("entropy.barrier", barrier_);
    archive.Value("entropy.steps", steps_);
  }

 private:
  double Slope(int k, double amount) const {
    return k < count_ ? -std::log(amount) : barrier_ / amount;
  }

  // By bisection on the slope, and short of the nearest bound.
  double BestLength(In change) const {
    Interval lengths{0, 2};
    for (int k = 0; k < Size(change); ++k) {
      if (change[k] < 0)
        lengths.high = std::min(lengths.high, -0.99 * amounts_[k] / change[k]);
    }
    for (int i = 0; i < 20; ++i) {
      const double length = (lengths.low + lengths.high) / 2;
      double slope = 0;
      for (int k = 0; k < Size(change); ++k)
        slope += change[k] * Slope(k, amounts_[k] + length * change[k]);
      (slope > 0 ? lengths.low : lengths.high) = length;
    }
    return lengths.low;
  }

  Vector amounts_;
  int count_;
  Vector storage_;
  View<double> directions_;
  double barrier_ = kFirstBarrier;
  int steps_ = 0;
};

class MaxEntropy : public Selection {
 public:
  explicit MaxEntropy(Arena& arena)
      : arena_(arena), problem_(arena.problem), face_(arena) {}

  void Step(Round& round) override {
    round.method = "max-entropy";
    if (!face_.found()) return face_.Step();
    const int p = player();
    if (!ascent_) StartAscent(p);
    if (!ascent_->finished()) return ascent_->Step();
    Vector point(problem_.size(p));
    for (int i = 0; i < Size(point); ++i) {
      // Where the face is thin, the others' weights may still hold it up.
      const double share = face_.strategy(p)[i];
      if (share >= kLeastKept) point[i] = share * face_.factors(p)[i] / Mass(p);
    }
    for (int i = 0; i < Size(support_); ++i)
      point[support_[i]] = ascent_->strategy()[i];
    Scale(1 / Sum(point), point, point);
    guarantees_[p] = arena_.certificate.OfferPoint(p, point);
    points_[p] = std::move(point);
    ascent_.reset();
    for (int q = 0; p == 1 && q < 2; ++q)
      chosen[q] = {points_[q], {}, guarantees_[q]};
  }

  bool finished() const override { return chosen[0].has_value(); }

  void Transfer(Archive& archive) override {
    if (archive.loading() && !archive.Has("entropy.row")) return;
    face_.Transfer(archive);
    archive.List("entropy.row", points_[0]);
    archive.Value("entropy.guarantee", guarantees_[0]);
    if (archive.loading() && archive.Has("entropy.steps"))
      StartAscent(player());
    if (ascent_) ascent_->Transfer(archive);
  }

 private:
  // Whose entropy is being raised.
  int player() const { return points_[0].empty() ? 0 : 1; }
  // What the scaled game's strategy adds up to in the real game.
  double Mass(int p) const { return Dot(face_.strategy(p), face_.factors(p)); }

  // The directions are found in the scaled game, where rounding does least
  // harm.
  void StartAscent(int p) {
    support_.clear();
    Vector amounts;
    Vector factors;
    const double mass = Mass(p);
    for (int i = 0; i < problem_.size(p); ++i) {
      if (!face_.IsUsed(p, i)) continue;
      support_.push_back(i);
      factors.push_back(face_.factors(p)[i] / mass);
      amounts.push_back(face_.strategy(p)[i] * factors.back());
    }
    const int n = Size(support_);
    face_memory_.Set(40.0 * n * (n + problem_.size(1 - p)));
    Orthonormal tight(n);
    Vector line = factors;
    if (n > 0) tight.Append(line, tight.Reduce(line));
    Vector slack_lines;
    for (int j = 0; j < problem_.size(1 - p); ++j) {
      const Vector losses = face_.LossesAgainst(p, j);
      for (int i = 0; i < n; ++i) line[i] = losses[support_[i]];
      const double least =
          std::max(kDependent * MaxAbs(line), OptimalFace::kGap);
      if (!face_.IsUsed(1 - p, j)) {
        amounts.push_back(face_.slack(1 - p)[j]);
        slack_lines.insert(slack_lines.end(), line.begin(), line.end());
      } else if (const double rest = tight.Reduce(line); rest > least) {
        tight.Append(line, rest);
      }
    }
    Vector free_storage;
    const View<double> free = Complement(tight, n, free_storage);
    Vector storage;
    const View<double> directions = Zeros(storage, free.cols, Size(amounts));
    for (int i = 0; i < n; ++i) {
      for (int d = 0; d < free.cols; ++d)
        directions(d, i) = factors[i] * free(i, d);
    }
    const int slack = Size(amounts) - n;
    if (free.cols > 0 && slack > 0)
      AddProduct(-1, free, Op::kTransposed, {slack_lines.data(), n, slack, n},
                 Op::kAsIs, directions.Part(0, n, free.cols, slack));
    ascent_.emplace(std::move(amounts), n, free.cols, std::move(storage));
  }

  // An orthonormal basis of what is orthogonal to `span`, as a factor of the
  // projection onto that.
  static View<double> Complement(const Orthonormal& span, int n,
                                 Vector& storage) {
    if (span.count() >= n) return Zeros(storage, n, 0);
    Vector basis;
    for (int k = 0; k < span.count(); ++k)
      basis.insert(basis.end(), span[k].begin(), span[k].end());
    const View<double> q{basis.data(), n, span.count(), n};
    Vector projection_storage;
    const View<double> projection = Zeros(projection_storage, n, n);
    for (int i = 0; i < n; ++i) projection(i, i) = 1;
    AddProduct(-1, q, Op::kAsIs, q, Op::kTransposed, projection);
    return SemidefiniteFactor(projection, kDependent, storage);
  }

  Arena& arena_;
  const Problem& problem_;
  OptimalFace face_;
  MemoryCharge face_memory_{arena_.memory};
  std::vector<int> support_;
  std::optional<EntropyAscent> ascent_;
  std::array<Vector, 2> points_;
  std::array<double, 2> guarantees_{};
};

}  // namespace

std::unique_ptr<Selection> NewMaxEntropy(Arena& arena) {
  return std::make_unique<MaxEntropy>(arena);
}

}  // namespace saddle
