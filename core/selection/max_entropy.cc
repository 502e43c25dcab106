// Each player's optimal strategy of the greatest entropy, in a matrix game.
// This is what Balduzzi et al. ("Re-evaluating evaluation") rate agents by.
//
// An interior-point method ends inside the face of optimal strategies. So its
// end shows which strategies some optimum uses, and which of the opponent's are
// tight against every optimum. The entropy is then raised by Newton's method,
// along the directions that keep those tight. A barrier keeps the others slack.
#include <algorithm>
#include <cmath>
#include <utility>

#include "core/base/abort.h"
#include "core/linear/matrix_barrier.h"
#include "core/linear/orthonormal.h"
#include "core/selection/selection.h"

namespace saddle {
namespace {

// The interior point takes 10 to 35 steps when it works.
constexpr int kMostBarrierSteps = 80;
// It goes on to this gap, where the largest entry is about 1.
constexpr double kFaceGap = 1e-13;
// A tight constraint within this of the others' span adds nothing to them.
constexpr double kDependent = 1e-9;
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
      : arena_(arena),
        problem_(arena.problem),
        first_(problem_.size(0) <= problem_.size(1) ? 0 : 1),
        // The entries, and the barrier's scaled copy and normal matrix.
        memory_(arena.memory, 24.0 * problem_.size(0) * problem_.size(1)) {
    const int rows = problem_.size(first_);
    Vector entries;
    for (int j = 0; j < problem_.size(1 - first_); ++j)
      std::ranges::copy(LossesAgainst(first_, j), std::back_inserter(entries));
    const int cols = problem_.size(1 - first_);
    barrier_.emplace(rows, cols, std::move(entries));
  }

  void Step(Round& round) override {
    round.method = "max-entropy";
    if (!inside_) {
      const bool moved = barrier_->Step();
      inside_ = !moved || barrier_->gap() <= kFaceGap ||
                ++steps_ >= kMostBarrierSteps;
      return;
    }
    const int p = points_[0].empty() ? 0 : 1;
    if (!ascent_) StartAscent(p);
    if (!ascent_->finished()) return ascent_->Step();
    Vector point = Inside(p);
    for (double& share : point) share = share < kFaceGap ? 0 : share;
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
  // It takes seconds, so a solve that is restored starts it again.
  void Transfer(Archive& /*archive*/) override {}

 private:
  // What each of p's strategies loses against the opponent's j.
  Vector LossesAgainst(int p, int j) {
    meter_.Add(size_t{3} * (problem_.size(0) + problem_.size(1)));
    Vector pure(problem_.size(1 - p));
    pure[j] = 1;
    Vector losses(problem_.size(p));
    problem_.Cost(p, pure, losses);
    for (double& loss : losses) loss -= problem_.linear(1 - p)[j];
    return losses;
  }

  Vector Inside(int p) const {
    const In strategy = barrier_->strategy(p ^ first_);
    return {strategy.begin(), strategy.end()};
  }
  bool IsUsed(int p, int i) const {
    return barrier_->strategy(p ^ first_)[i] > barrier_->slack(p ^ first_)[i];
  }

  void StartAscent(int p) {
    support_.clear();
    Vector amounts;
    for (int i = 0; i < problem_.size(p); ++i) {
      if (!IsUsed(p, i)) continue;
      support_.push_back(i);
      amounts.push_back(barrier_->strategy(p ^ first_)[i]);
    }
    const int n = Size(support_);
    face_memory_.Set(40.0 * n * (n + problem_.size(1 - p)));
    Orthonormal tight(n);
    Vector line(n, 1);
    tight.Append(line, tight.Reduce(line));
    Vector slack_lines;
    for (int j = 0; j < problem_.size(1 - p); ++j) {
      const Vector losses = LossesAgainst(p, j);
      for (int i = 0; i < n; ++i) line[i] = losses[support_[i]];
      if (!IsUsed(1 - p, j)) {
        amounts.push_back(barrier_->slack((1 - p) ^ first_)[j]);
        slack_lines.insert(slack_lines.end(), line.begin(), line.end());
      } else if (const double rest = tight.Reduce(line); rest > kDependent) {
        tight.Append(line, rest);
      }
    }
    Vector free_storage;
    const View<double> free = Complement(tight, n, free_storage);
    Vector storage;
    const View<double> directions = Zeros(storage, free.cols, Size(amounts));
    for (int i = 0; i < n; ++i) {
      for (int d = 0; d < free.cols; ++d) directions(d, i) = free(i, d);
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
  int first_;  // The barrier's rows are the player with fewer strategies.
  MemoryCharge memory_;
  MemoryCharge face_memory_{arena_.memory};
  WorkMeter meter_;
  std::optional<MatrixBarrier> barrier_;
  int steps_ = 0;
  bool inside_ = false;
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
