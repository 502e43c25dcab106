// The LP over marginals. A round solves it from the basis before, offers both
// players' solutions, and adds the best responses to them for the sides that
// are generated. When that adds nothing the LP is optimal. If the gap is still
// open, Clp's precision is the cause, and the precise double oracle takes over.
#include "core/methods/exact.h"

#include <cmath>
#include <optional>

#include "core/base/abort.h"
#include "core/game/game_program.h"
#include "core/methods/method.h"
#include "core/rounding/mixtures.h"

namespace saddle {
namespace {

// An LP solution with this few elements in doubt is rewritten as a mixture of
// vertices, which is feasible to rounding and not merely to Clp's tolerance.
constexpr int kMaxDecomposed = 60;
// A long solve is cut into rounds of this much work, about half a second's, so
// that it can be saved and can share the time.
constexpr double kRoundWork = 5e8;
// Wentges' smoothing: the share of the best point so far in the point that gets
// a second response. Values from 0.5 to 0.9 do about equally well.
constexpr double kSmoothing = 0.7;

class Exact : public Engine {
 public:
  explicit Exact(Arena& arena)
      : arena_(arena),
        problem_(arena.problem),
        certificate_(arena.certificate),
        precise_(NewPreciseOracle(arena)) {}

  void Step(Round& round) override {
    used_ = phase_;
    if (phase_ == kPrecise) {
      program_.reset();
      precise_->Step(round);
      return;
    }
    round.method = "lp";
    if (!program_) {
      program_.emplace(problem_, certificate_, arena_.memory,
                       phase_ == kDescribed);
      program_->program().SetBasis(basis_);
    }
    program_->Grow();
    const LinearProgram::Status status = program_->Solve(kRoundWork);
    if (status == LinearProgram::Status::kUnfinished) return;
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
    Enter(described && !(feasible[0] && feasible[1]) ? kGenerated : kPrecise);
  }

  bool Recover(std::array<bool, 2> /*withdrawn*/) override {
    // The later phases mix best responses, so a fault there has no remedy.
    if (used_ != kDescribed) return false;
    Enter(kGenerated);
    return true;
  }

  bool finished() const override {
    return phase_ == kPrecise &&
           (precise_->finished() ||
            certificate_.gap() <= 1e-15 * std::abs(certificate_.guarantee(0)));
  }

  void Transfer(Archive& archive) override {
    if (program_) basis_ = program_->program().Basis();
    archive.Value("exact.phase", phase_);
    archive.List("exact.basis", basis_);
    precise_->Transfer(archive);
  }

 private:
  // The phases, in order. Checkpoints hold these numbers.
  static constexpr int kDescribed = 0;  // Sets that have descriptions use them.
  static constexpr int kGenerated = 1;  // Both sets mix best responses.
  static constexpr int kPrecise = 2;

  void Enter(int phase) {
    phase_ = phase;
    program_.reset();
    basis_.clear();
  }

  // Returns false if the LP's solution is not a point of p's set.
  bool Offer(int p) {
    const StrategySet& set = problem_.set(p);
    VertexPool& pool = certificate_.pool(p);
    Vector w = program_->Variables(p);
    Vector& point = points_[p];
    if (const Description* description = program_->description(p)) {
      const bool in_set = program_->ToPoint(p, w, point);
      if (description->to_mixture) {
        w = description->to_mixture(w, pool);
      } else if (Size(ElementsInDoubt(set, point)) <= kMaxDecomposed) {
        w = DecomposeInto(set, point, pool);
      } else {
        if (!in_set) return false;
        certificate_.OfferPoint(p, point);
        return true;
      }
    }
    if (!(Sum(w) > 0)) return false;
    point = pool.Mean(w);
    certificate_.OfferPoint(p, point, w);
    return true;
  }

  // Adds best responses to the generated sides. Returns whether any was new.
  bool Generate() {
    for (const int p : {0, 1}) {
      if (program_->description(1 - p) != nullptr) continue;
      VertexPool& pool = certificate_.pool(1 - p);
      pool.Intern(certificate_.response_to(p));
      // The LP's solutions swing widely. A response to a point nearer the best
      // one is more likely to be needed at the optimum.
      Vector between(problem_.size(p));
      Combine(kSmoothing, certificate_.best(p), 1 - kSmoothing, points_[p],
              between);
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
  int used_ = kDescribed;  // The phase of the last round.
  Vector basis_;
};

}  // namespace

std::unique_ptr<Engine> NewExact(Arena& arena) {
  return std::make_unique<Exact>(arena);
}

Method LpMethod() {
  return {"lp", Lane::kExact, LacksNothing,
          [](Survey&) { return std::optional<double>(0); }, NewExact};
}

}  // namespace saddle
