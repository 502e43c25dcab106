// The Euclidean projection from best responses alone (Wolfe, "Finding the
// nearest point in a polytope"). The point is a mixture of affinely independent
// pure strategies, the corral, which is kept from one target to the next. So
// its factorisation must not depend on the target, as that of NearestPoint()
// does. The slack is the Frank-Wolfe gap.
#include <algorithm>
#include <cmath>
#include <utility>

#include "core/base/abort.h"
#include "core/linear/orthonormal.h"
#include "core/projection/warm_projection.h"

namespace saddle {
namespace {

// A call may spend this much work on new strategies, which is about two
// milliseconds', and may always ask for this many. Small sets are then
// projected exactly, and large ones catch up over the rounds.
constexpr double kWolfeWork = 2e6;
constexpr int kLeastResponses = 2;
// The corral's factor has at most kMostCorralEntries entries, so that a pass
// over it takes a few milliseconds. But the corral may always hold kLeastCorral
// strategies.
constexpr double kMostCorralEntries = 2e6;
constexpr int kLeastCorral = 16;
// A gap, or a distance from the corral's hull, under this share is rounding.
constexpr double kWolfeRounding = 1e-13;

class WolfeProjection : public WarmProjection {
 public:
  WolfeProjection(const StrategySet& set, VertexPool& pool,
                  MemoryLedger& memory)
      : WarmProjection(Vector(set.size(), 1)),
        pool_(set.traits().costly ? &pool : nullptr),
        respond_(set.NewResponder()),
        capacity_(
            std::min(size() + 1,
                     std::max(kLeastCorral,
                              static_cast<int>(kMostCorralEntries / size())))),
        // The charge covers the factor while it grows, and the strategies with
        // their checkpoint.
        memory_(memory, 50.0 * (capacity_ + 1) * (size() + 1)),
        basis_(size() + 1) {}

  void Transfer(const std::string& name, Archive& archive) override {
    WarmProjection::Transfer(name, archive);
    VertexPool saved(size());
    for (const Vertex& vertex : corral_) saved.Intern(vertex);
    Vector weights = shares_;
    saved.Transfer(name + ".corral", archive);
    archive.List(name + ".weights", weights);
    archive.Value(name + ".scale", scale_);
    if (!archive.loading()) return;
    if (Size(weights) != saved.size())
      Archive::Damaged(name + " mixes unknown strategies");
    // The factor is made again by the next search, which may be interrupted.
    basis_.Clear();
    shares_ = std::move(weights);
    corral_.clear();
    for (int k = 0; k < saved.size(); ++k)
      corral_.emplace_back(saved.vertices()[k].begin(),
                           saved.vertices()[k].end());
  }

 private:
  using Vertex = std::vector<SparseRows::Entry>;

  void Search(In target, Image& image) override {
    const int64_t start = WorkDone();
    Vector cost = Negated(target);
    Vector vertex(size());
    if (corral_.empty()) {
      respond_(cost, vertex);
      scale_ = MaxAbs(vertex) > 0 ? MaxAbs(vertex) : 1;
      Add(vertex, 1);
    }
    while (basis_.count() < Size(corral_)) {
      if (!Append(corral_[basis_.count()])) Forget(basis_.count());
    }
    Vector point;
    double gap = 0;
    for (int responses = 1;; ++responses) {
      CheckInterrupt();
      CountWork(2000 + 100.0 * size());
      point = RunMinorCycles(target);
      Combine(1, point, -1, target, cost);
      respond_(cost, vertex);
      gap = std::max(DotOfChanges(target, point, vertex, point), 0.0);
      const double terms = std::sqrt(SquaredDistance(point, vertex)) *
                           (MaxAbs(point) + MaxAbs(target));
      // The last strategy is added too, for the next call to use.
      if (gap <= kWolfeRounding * terms || !Add(vertex, 0) ||
          (responses >= kLeastResponses &&
           static_cast<double>(WorkDone() - start) > kWolfeWork))
        break;
    }
    Vector mixture;
    for (int k = 0; pool_ != nullptr && k < Size(corral_); ++k) {
      if (shares_[k] == 0) continue;
      const int number = pool_->Intern(corral_[k]);
      mixture.resize(pool_->size());
      mixture[number] = shares_[k];
    }
    image = {point, point, point, std::move(mixture), gap};
  }

  // Adds the vertex `dense` to the corral with this weight. Returns false, and
  // adds nothing, if it is in the corral's affine hull.
  bool Add(In dense, double weight) {
    Vertex vertex;
    for (int e = 0; e < size(); ++e) {
      if (dense[e] != 0) vertex.push_back({e, dense[e]});
    }
    if (!Append(vertex)) return false;
    corral_.push_back(std::move(vertex));
    shares_.push_back(weight);
    return true;
  }

  // Appends the vertex to the factor, as a column with a last entry of 1.
  // Returns false, and appends nothing, if that column is in the span of the
  // others.
  bool Append(const Vertex& vertex) {
    Vector column(size() + 1);
    for (const auto [e, amount] : vertex) column[e] = amount / scale_;
    column.back() = 1;
    const double length = std::sqrt(Dot(column, column));
    const double rest = basis_.Reduce(column);
    if (rest <= kWolfeRounding * 100 * length) return false;
    basis_.Append(column, rest);
    return true;
  }

  void Forget(int k) {
    if (k < basis_.count()) basis_.Remove(k);
    corral_.erase(corral_.begin() + k);
    shares_.erase(shares_.begin() + k);
  }

  Vector Point() {
    Scale(1 / Sum(shares_), shares_, shares_);
    Vector point(size());
    for (int k = 0; k < Size(corral_); ++k) {
      CountWork(2.0 * Size(corral_[k]));
      for (const auto [e, amount] : corral_[k]) point[e] += shares_[k] * amount;
    }
    return point;
  }

  // Returns the change to the corral's weights that moves `point` to the point
  // of the affine hull nearest to `target`. The change adds up to 0.
  Vector Aim(In target, In point) const {
    CountWork(1.0 * Size(corral_) * size());
    Vector away(size());
    Combine(1 / scale_, target, -1 / scale_, point, away);
    Vector aim;
    Vector last;
    for (int k = 0; k < basis_.count(); ++k) {
      aim.push_back(Dot(basis_[k].first(size()), away));
      last.push_back(basis_[k].back());
    }
    Axpy(-Dot(aim, last) / Dot(last, last), last, aim);
    basis_.Solve(aim);
    return aim;
  }

  // Runs Wolfe's minor cycles: moves toward the point of the affine hull
  // nearest to `target`, and drops each vertex whose weight reaches 0 on the
  // way. Returns the point at which it ends.
  Vector RunMinorCycles(In target) {
    // A full corral makes room for the newest vertex, which is the last.
    if (Size(corral_) > capacity_) {
      const In older = In(shares_).first(capacity_);
      Forget(static_cast<int>(std::ranges::min_element(older) - older.begin()));
    }
    while (Size(corral_) > 1) {
      CheckInterrupt();
      const Vector aim = Aim(target, Point());
      double step = 1;
      int leaving = -1;
      for (int k = 0; k < Size(aim); ++k) {
        if (shares_[k] + step * aim[k] > 0) continue;
        step = shares_[k] > 0 ? -shares_[k] / aim[k] : 0;
        leaving = k;
      }
      for (int k = 0; k < Size(aim); ++k)
        shares_[k] = std::max(shares_[k] + step * aim[k], 0.0);
      if (leaving < 0) break;
      Forget(leaving);
      // Beside a huge target, rounding can take all of the weight.
      if (!(Sum(shares_) > 0)) shares_[0] = 1;
    }
    return Point();
  }

  VertexPool* pool_;  // Null if no mixture is needed.
  Responder respond_;
  int capacity_;
  MemoryCharge memory_;
  double scale_ = 1;  // The size of a typical amount.
  Orthonormal basis_;
  std::vector<Vertex> corral_;
  Vector shares_;
};

}  // namespace

std::unique_ptr<Projection> NewWolfeProjection(const StrategySet& set,
                                               VertexPool& pool,
                                               MemoryLedger& memory) {
  return std::make_unique<WolfeProjection>(set, pool, memory);
}

}  // namespace saddle
