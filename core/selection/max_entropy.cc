// Each player's optimal strategy of the greatest entropy, in a matrix game.
// This is what Balduzzi et al. ("Re-evaluating evaluation") rate agents by.
//
// OptimalFace shows which strategies some optimum uses, and which of the
// opponent's are tight against every optimum. The entropy is then raised by
// Newton's method, along the directions that keep those tight. A barrier keeps
// the others slack. Where doubles are not enough for that, a small game is
// left to precise_entropy.h.
#include <algorithm>
#include <cmath>
#include <utility>

#include "core/base/abort.h"
#include "core/linear/orthonormal.h"
#include "core/selection/entropy_ascent.h"
#include "core/selection/optimal_face.h"
#include "core/selection/precise_entropy.h"
#include "core/selection/selection.h"

namespace saddle {
namespace {

// A tight constraint is treated as dependent on the others if it is within this
// relative distance of their span.
constexpr double kDependent = 1e-9;
// Smaller weights are dropped, since a strategy that no optimum uses is left
// with a weight of about OptimalFace::kGap.
constexpr double kLeastKept = 100 * OptimalFace::kGap;

class MaxEntropy : public Selection {
 public:
  explicit MaxEntropy(Arena& arena)
      : arena_(arena),
        problem_(arena.problem),
        face_(arena),
        precise_(NeedsPreciseEntropy(problem_)) {}

  void Step(Round& round) override {
    round.method = "max-entropy";
    if (precise_) return Keep(PreciseMaxEntropy(problem_, player()));
    if (!face_.found()) return face_.Step();
    const int p = player();
    if (!ascent_) StartAscent(p);
    if (!ascent_->finished()) return ascent_->Step();
    Vector point(problem_.size(p));
    for (int i = 0; i < Size(point); ++i) {
      // A strategy that IsUsed() rejects still keeps a weight that is not
      // negligible. Where the face is thin, the point may need it to stay
      // optimal.
      const double share = face_.strategy(p)[i];
      if (share >= kLeastKept) point[i] = share * face_.factors(p)[i] / Mass(p);
    }
    for (int i = 0; i < Size(support_); ++i)
      point[support_[i]] = ascent_->strategy()[i];
    Scale(1 / Sum(point), point, point);
    if (std::isfinite(Sum(point)) || !Recover({})) Keep(std::move(point));
  }

  bool Recover(std::array<bool, 2> /*withdrawn*/) override {
    if (precise_ || !AffordsPreciseEntropy(problem_)) return false;
    precise_ = true;
    chosen = {};
    points_ = {};
    ascent_.reset();
    return true;
  }

  bool finished() const override { return chosen[0].has_value(); }

  void Transfer(Archive& archive) override {
    if (archive.loading() && !archive.Has("entropy.row")) return;
    // A checkpoint without this field was made in doubles.
    precise_ = precise_ && !archive.loading();
    archive.OptionalValue("entropy.precise", precise_);
    face_.Transfer(archive);
    archive.List("entropy.row", points_[0]);
    archive.Value("entropy.guarantee", guarantees_[0]);
    if (archive.loading() && archive.Has("entropy.steps"))
      StartAscent(player());
    if (ascent_) ascent_->Transfer(archive);
  }

 private:
  // Returns the player whose entropy is being maximised. The row player goes
  // first.
  int player() const { return points_[0].empty() ? 0 : 1; }
  // Returns the sum of p's strategy in the scaled game, once it is converted to
  // the real game.
  double Mass(int p) const { return Dot(face_.strategy(p), face_.factors(p)); }

  void Keep(Vector point) {
    if (!std::isfinite(Sum(point)))
      throw Abort{absl::ResourceExhaustedError(
          "the payoffs differ too much in size for max-entropy. The bounds "
          "hold, but the strategies are just an equilibrium. Round the "
          "payoffs, or cap the largest.")};
    const int p = player();
    guarantees_[p] = arena_.certificate.OfferPoint(p, point);
    points_[p] = std::move(point);
    ascent_.reset();
    for (int q = 0; p == 1 && q < 2; ++q)
      chosen[q] = {points_[q], {}, guarantees_[q]};
  }

  // Sets up the maximisation of p's entropy over the optimal face. The
  // directions along the face are found in the scaled game, where rounding does
  // least harm.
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

  // Returns a matrix whose columns are an orthonormal basis of the orthogonal
  // complement of `span`. It is found by factoring the projection onto that
  // complement.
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
  bool precise_;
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
