// The compact LP, by Clp's simplex method. It is solved again for as long as a
// description grows. It hands the game to column generation if a set has no
// description, or if the LP's solution leaves the gap open.
#include <optional>

#include "core/game/game_program.h"
#include "core/methods/method.h"

namespace saddle {
namespace {

class CompactLp : public Engine {
 public:
  explicit CompactLp(Arena& arena)
      : arena_(arena),
        problem_(arena.problem),
        solved_(!arena.survey.BothAreDescribed()),
        // If the descriptions exist and the LP still fails, one of them may be
        // the cause. So the fallback then does without them.
        fallback_(NewColumnGeneration(arena, "exact.columns", solved_)) {
    if (!solved_) descriptions_.emplace(problem_);
  }

  void Step(Round& round) override {
    handed_over_ = solved_;
    if (solved_) {
      program_.reset();
      fallback_->Step(round);
      round.method = "lp";
      return;
    }
    round.method = "lp";
    if (!program_) {
      program_.emplace(problem_, *descriptions_, arena_.memory);
      program_->program().SetBasis(basis_);
    }
    LinearProgram& program = program_->program();
    const LinearProgram::Status status =
        program.Solve(LinearProgram::Method::kDual, arena_.turn);
    if (status == LinearProgram::Status::kOptimal) {
      arena_.Both(problem_.size(0), [&](int p) {
        const Vector w =
            program_->Variables(p, p == 0 ? program.values() : program.duals());
        GrowingDescription& description = descriptions_->sides[p];
        if (description->separate && !description.Admits(w, points_[p]) &&
            description.can_grow())
          return;
        if (OfferVariables(problem_, arena_.certificate, p,
                           program_->description(p), w, points_[p]))
          PlayerOf(round, p).iterate = points_[p];
      });
    }
    solved_ = status != LinearProgram::Status::kUnfinished &&
              !descriptions_->can_grow();
    if (!descriptions_->can_grow()) return;
    program_.reset();
    basis_.clear();
    descriptions_->Grow();
  }

  bool Recover(std::array<bool, 2> withdrawn) override {
    return !handed_over_ || fallback_->Recover(withdrawn);
  }

  bool finished() const override {
    const Certificate& certificate = arena_.certificate;
    return solved_ &&
           (fallback_->finished() ||
            certificate.gap() <= 1e-15 * std::abs(certificate.guarantee(0)));
  }

  void Transfer(Archive& archive) override {
    if (program_) basis_ = program_->program().Basis();
    bool solved = solved_;
    archive.Value("exact.phase", solved);
    solved_ = solved_ || solved;
    archive.List("exact.basis", basis_);
    if (descriptions_) descriptions_->Transfer("exact.description", archive);
    fallback_->Transfer(archive);
  }

 private:
  Arena& arena_;
  const Problem& problem_;
  bool solved_;               // Whether the LP has done all that it can.
  bool handed_over_ = false;  // Whether the last round was the fallback's.
  std::unique_ptr<Engine> fallback_;
  std::optional<GameDescriptions> descriptions_;
  std::optional<GameProgram> program_;
  std::array<Vector, 2> points_;
  Vector basis_;
};

}  // namespace

std::unique_ptr<Engine> NewCompactLp(Arena& arena) {
  return std::make_unique<CompactLp>(arena);
}

Method LpMethod() { return {"lp", LacksNothing, NewCompactLp}; }

}  // namespace saddle
