// The LP over marginals. A round solves it from the basis before, offers both
// players' solutions, and adds the best responses to them for the sides that
// are generated. When that adds nothing the LP is optimal. If the gap is still
// open, Clp's precision is the cause, and the precise double oracle takes over.
#include <cmath>
#include <optional>

#include "core/base/abort.h"
#include "core/engines/engines.h"
#include "core/geometry/mixtures.h"
#include "core/lp/game_program.h"

namespace saddle {
namespace {

// An LP solution with this few elements in doubt is rewritten as a mixture of
// vertices, which is feasible to rounding and not merely to Clp's tolerance.
constexpr int kMaxDecomposed = 60;

class Exact : public Engine {
 public:
  explicit Exact(Arena& arena)
      : arena_(arena),
        problem_(arena.problem),
        certificate_(arena.certificate),
        precise_(NewPreciseOracle(arena)) {}

  void Step(Round& round) override {
    if (phase_ == kPrecise) {
      program_.reset();
      precise_->Step(round);
      return;
    }
    round.method = "lp";
    if (!program_) {
      program_.emplace(problem_, certificate_, phase_ == kDescribed);
      program_->program().SetBasis(basis_);
    }
    program_->Grow();
    const LinearProgram::Status status = program_->Solve(seconds_);
    if (status == LinearProgram::Status::kUnfinished) {
      // A long solve is cut into rounds, so that it can be saved.
      seconds_ *= 2;
      return;
    }
    std::array<bool, 2> feasible{};
    if (status == LinearProgram::Status::kOptimal) {
      arena_.Both(problem_.size(0), [&](int p) { feasible[p] = Offer(p); });
      for (const int p : {0, 1}) {
        if (feasible[p]) PlayerOf(round, p).iterate = points_[p];
      }
    }
    if (feasible[0] && feasible[1] && Generate()) return;
    // A description may be what Clp stumbles on, so try without before giving
    // up.
    const bool described = program_->description(0) != nullptr ||
                           program_->description(1) != nullptr;
    phase_ = described && !(feasible[0] && feasible[1]) ? kGenerated : kPrecise;
    program_.reset();
    basis_.clear();
  }

  bool finished() const override {
    return phase_ == kPrecise &&
           (precise_->finished() ||
            certificate_.gap() <= 1e-15 * std::abs(certificate_.guarantee(0)));
  }

  void Transfer(Archive& archive) override {
    if (program_) basis_ = program_->program().Basis();
    archive.Value("exact.phase", phase_);
    archive.Value("exact.seconds", seconds_);
    archive.List("exact.basis", basis_);
    precise_->Transfer(archive);
  }

 private:
  static constexpr int kDescribed = 0;
  static constexpr int kGenerated = 1;
  static constexpr int kPrecise = 2;

  // Returns false if the LP's solution is not a point of p's set.
  bool Offer(int p) {
    const StrategySet& set = problem_.set(p);
    VertexPool& pool = certificate_.pool(p);
    Vector w = program_->Variables(p);
    Vector& point = points_[p];
    if (const Description* description = program_->description(p)) {
      point.resize(set.size());
      description->lift.WeightedSum(w, point);
      if (description->to_mixture) {
        w = description->to_mixture(w, pool);
      } else if (Size(ElementsInDoubt(set, point)) <= kMaxDecomposed) {
        w = DecomposeInto(set, point, pool);
      } else {
        if (!description->Holds(w)) return false;
        certificate_.OfferPoint(p, point);
        return true;
      }
    }
    if (!(Sum(w) > 0)) return false;
    point = pool.Mean(w);
    certificate_.OfferPoint(p, point, w);
    return true;
  }

  bool Generate() {
    for (const int p : {0, 1}) {
      if (program_->description(1 - p) != nullptr) continue;
      VertexPool& pool = certificate_.pool(1 - p);
      pool.Intern(certificate_.response_to(p));
      // The LP's solutions swing widely. A response to a point nearer the best
      // one is more likely to be needed at the optimum (Wentges' smoothing).
      Vector between(problem_.size(p));
      Combine(0.7, certificate_.best(p), 0.3, points_[p], between);
      certificate_.NeedsMixture(p) ? certificate_.Evaluate(p, between)
                                   : certificate_.OfferPoint(p, between);
      if (certificate_.gap() > 1e-13 * certificate_.scale())
        pool.Intern(certificate_.response_to(p));
    }
    return program_->Grow();
  }

  Arena& arena_;
  const Problem& problem_;
  Certificate& certificate_;
  std::optional<GameProgram> program_;
  std::unique_ptr<Engine> precise_;
  std::array<Vector, 2> points_;
  int phase_ = kDescribed;
  double seconds_ = 2;
  Vector basis_;
};

}  // namespace

std::unique_ptr<Engine> NewExact(Arena& arena) {
  return std::make_unique<Exact>(arena);
}

double ExactBytes(const Problem& problem) {
  // A generated side gets a few vertices for each element, and they are dense.
  const double elements = problem.size(0) + problem.size(1);
  return 60 * std::min(GameProgram::kMaxEntries,
                       problem.loss().work() + 4 * elements * elements);
}

}  // namespace saddle
