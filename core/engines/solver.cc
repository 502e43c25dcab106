// Runs an engine: keeps the clock, turns the certificate into bounds in the
// user's units, has them audited, and decides when to stop.
#include "saddle/solver.h"

#include <algorithm>
#include <thread>
#include <utility>

#include "core/base/abort.h"
#include "core/base/status.h"
#include "core/engines/gap_meter.h"
#include "core/engines/objectives.h"
#include "core/engines/options.h"
#include "core/engines/progress.h"
#include "core/engines/timed.h"
#include "core/game/auditor.h"
#include "core/game/given_strategy.h"
#include "core/game/stopping_rule.h"
#include "core/selection/choice.h"

namespace saddle {
namespace {

// The audit of a final answer may take this share of the solve's work. Earlier
// audits only refresh the answer to fall back on. They get a smaller share, and
// come each time that the work has grown by kAuditSpacing.
constexpr double kFinalAuditShare = 0.1;
constexpr double kInterimAuditShare = 0.01;
constexpr double kAuditSpacing = 8;
// Any audit may take about a millisecond, so small games always get a full one.
constexpr double kLeastAudit = 2e6;
// A checkpoint is loaded rarely, and its audit may take about a second more.
constexpr double kRestoreAudit = 1e9;
// An audit may run this many seconds past the time limit.
constexpr double kAuditGrace = 0.3;
// The search for few plans may run this many seconds past it, and so may the
// search for the first plan of a costly set.
constexpr double kPlansGrace = 1;

// Returns the memory that any solve holds: the game, the certificate, a
// checkpoint, and the vectors of a first-order method. The factors are fitted
// to the peaks of the benchmark's games.
double BaseBytes(const Survey& survey, const EngineKind& kind) {
  const Problem& problem = survey.problem();
  double bytes = 24 * problem.loss().work();
  for (const int p : {0, 1}) {
    bytes += problem.set(p).EstimatedBytes() + 200.0 * problem.size(p);
    if (kind.counting_players > (p == survey.learner() ? 0 : 1))
      bytes += problem.set(p).CountingBytes();
  }
  return bytes;
}

class EngineSolver : public Solver {
 public:
  EngineSolver(std::unique_ptr<const Problem> problem, SolveOptions options,
               const EngineKind& kind)
      : problem_(std::move(problem)),
        options_(std::move(options)),
        kind_(kind),
        arena_(*problem_, options_),
        auditor_(*problem_, arena_.certificate),
        choice_(arena_, auditor_),
        gaps_(arena_, kind.name),
        base_memory_(arena_.memory, BaseBytes(arena_.survey, kind)),
        pool_memory_(arena_.memory) {
    progress_.method = kind.name;
    team_.set_size(most_threads_);
    UpdateBounds();
  }

  absl::Status TakeStart() {
    RETURN_IF_ERROR(InField(
        "start.row",
        OfferStart(*problem_, 0, options_.row_start, arena_.certificate)));
    RETURN_IF_ERROR(InField(
        "start.column",
        OfferStart(*problem_, 1, options_.column_start, arena_.certificate)));
    UpdateBounds();
    return absl::OkStatus();
  }

  void Charge(double seconds) override {
    progress_.elapsed += seconds;
    since_ = Timed::Clock::now();
  }

  absl::StatusOr<const Round*> Step() override {
    absl::StatusOr<const Round*> round = Advance();
    // A solve that can get no further still keeps to its limit on the plans.
    if (absl::IsInternal(round.status()) ||
        absl::IsResourceExhausted(round.status())) {
      if (ListMixtures().ok()) LimitPlans().IgnoreError();
    }
    return round;
  }

  Outcome outcome() const override { return outcome_; }

  Result result() const override {
    Result result{outcome_,         progress_.bounds.low, progress_.bounds.high,
                  progress_.rounds, progress_.elapsed,    progress_.method};
    if (engine_) result.explanation = engine_->Explain();
    other_objectives_.Fill(result);
    result.plan_search_cut_short = plan_search_cut_short_;
    choice_.Fill(result);
    return result;
  }

  double EstimatedBytes() const override { return arena_.memory.peak(); }
  void SetMemoryGate(const MemoryLedger::Gate& gate) override {
    arena_.memory.set_gate(gate);
  }
  void AllowSecondThread(bool allow) override { AllowThreads(allow ? 2 : 1); }
  void AllowThreads(int count) override {
    team_.set_size(std::clamp(count, 1, most_threads_));
  }

  std::string Save() override {
    Archive archive;
    bool started = engine_ != nullptr;
    progress_.Transfer(archive, arena_, kind_, started);
    if (started) TransferEngine(archive);
    choice_.Transfer(archive);
    return std::move(archive).Finish();
  }

  absl::Status Restore(const std::string& checkpoint) override {
    return Guarded([&] {
      Archive archive(checkpoint);
      bool started = false;
      progress_.Transfer(archive, arena_, kind_, started);
      auditor_.StartOver();
      absl::Status interruption;
      const bool sound = !auditor_.Check(
          kRestoreAudit +
              kFinalAuditShare * static_cast<double>(progress_.work),
          interruption);
      // A checkpoint with a false claim is of other sets, or has a fault of an
      // earlier version. Its sound points are kept, but not the engine's state.
      if (!sound) progress_.bounds = kNoBounds;
      UpdateBounds();
      RETURN_IF_ERROR(interruption);
      if (started && sound) {
        StartEngine();
        TransferEngine(archive);
      }
      if (sound) choice_.Transfer(archive);
      return absl::OkStatus();
    });
  }

 private:
  absl::StatusOr<const Round*> Advance() {
    if (outcome_ != Outcome::kUnfinished) return nullptr;
    if (audit_is_due_ && interruption_.ok())
      RETURN_IF_ERROR(Review(progress_.rounds));
    RETURN_IF_ERROR(std::exchange(interruption_, absl::OkStatus()));
    // A round that has been played is reported before its bounds end the solve.
    if (progress_.rounds > 0 &&
        (!gaps_.holds_round() || OutOfRounds(progress_.rounds)))
      RETURN_IF_ERROR(Decide());
    if (outcome_ != Outcome::kUnfinished) return nullptr;

    absl::Status status = Play();
    RETURN_IF_ERROR(Review(progress_.rounds + (status.ok() ? 1 : 0)));
    if (absl::IsDeadlineExceeded(status) && OutOfTime()) {
      RETURN_IF_ERROR(Decide());
      return nullptr;
    }
    if (!status.ok()) {
      interruption_ = absl::OkStatus();
      return status;
    }
    Report();
    return &round_;
  }

  absl::Status Play() {
    round_ = {};
    const int64_t before = WorkDone();
    absl::Status status = Guarded([&] {
      const Timed timed(progress_.elapsed, options_.time_limit_seconds, since_);
      const Team::Scope helped(&team_);
      CheckInterrupt();
      ChargeForPools();
      if (!gaps_.holds_round()) PlayNewRound();
      if (gaps_.holds_round()) round_ = gaps_.Measure();
      return absl::OkStatus();
    });
    progress_.work += WorkDone() - before;
    return status;
  }

  void PlayNewRound() {
    if (IsSelecting()) return choice_.Step(round_);
    StartEngine();
    engine_->Step(round_);
    if (options_.gaps) gaps_.Hold(round_);
  }

  // Takes in the certificate's new bounds, with an audit if they cross, if they
  // will be the last, or if one is due. Fails if the audit finds a fault that
  // the engine cannot get past. The bounds are then those of the last sound
  // answer.
  absl::Status Review(int64_t rounds) {
    return Guarded([&] {
      const Timed timed(progress_.elapsed,
                        options_.time_limit_seconds + kAuditGrace, since_);
      const auto work = static_cast<double>(progress_.work);
      UpdateBounds();
      const bool last = auditor_.Crossed() || Converged() || OutOfTime() ||
                        OutOfRounds(rounds) || (engine_ && engine_->finished());
      if (!last && work < next_audit_ && !audit_is_due_)
        return absl::OkStatus();
      next_audit_ = kAuditSpacing * std::max(work, kLeastAudit);
      const std::optional<Auditor::Fault> fault = auditor_.Check(
          kLeastAudit + work * (last ? kFinalAuditShare : kInterimAuditShare),
          interruption_);
      if (absl::IsDeadlineExceeded(interruption_) && OutOfTime())
        interruption_ = absl::OkStatus();
      audit_is_due_ = !interruption_.ok();
      if (!fault) return absl::OkStatus();
      progress_.bounds = kNoBounds;
      UpdateBounds();
      if (engine_ && engine_->Recover(fault->withdrawn))
        return absl::OkStatus();
      return absl::InternalError(absl::StrCat(
          "Saddle checked its own answer, and ", fault->what,
          ". The result is the last answer that passed. Try another engine."));
    });
  }

  // Charges for the memory of the pure strategies that mixtures are made of,
  // and of their copy in a checkpoint.
  void ChargeForPools() {
    double entries = 0;
    for (const int p : {0, 1})
      entries += static_cast<double>(
          arena_.certificate.pool(p).vertices().num_entries());
    pool_memory_.Set(40 * entries);
  }

  void StartEngine() {
    if (engine_) return;
    engine_ = kind_.make(arena_);
    if (!kind_.serves_joint) arena_.certificate.search().effort = kInfinity;
  }

  void TransferEngine(Archive& archive) {
    engine_->Transfer(archive);
    gaps_.Transfer(archive, progress_.rounds);
  }

  // Rounding may make the guarantees cross a little, but not the bounds.
  void UpdateBounds() {
    const Certificate& certificate = arena_.certificate;
    const int payer = problem_->row_maximizes() ? 1 : 0;
    const double upper = certificate.guarantee(payer) * problem_->unit() + 0.0;
    const double lower =
        0.0 - certificate.guarantee(1 - payer) * problem_->unit();
    progress_.bounds.high =
        std::clamp(upper, progress_.bounds.low, progress_.bounds.high);
    progress_.bounds.low =
        std::clamp(lower, progress_.bounds.low, progress_.bounds.high);
    arena_.target = stopping_rule_.Target(certificate);
  }

  bool IsWithinTarget(double gap) const {
    if (options_.gap) return *options_.gap > 0 && gap <= *options_.gap;
    return gap <= arena_.target * problem_->unit();
  }
  bool Converged() const {
    return IsWithinTarget(progress_.bounds.high - progress_.bounds.low);
  }
  bool HasEquilibrium() const {
    return Converged() || (engine_ && engine_->finished());
  }
  bool IsSelecting() const { return choice_.IsDue(HasEquilibrium()); }

  bool OutOfTime() const {
    return progress_.elapsed >= options_.time_limit_seconds;
  }
  bool OutOfRounds(int64_t rounds) const {
    return rounds >= options_.max_rounds.value_or(INT64_MAX);
  }

  absl::StatusOr<Outcome> Judge() const {
    const Certificate& certificate = arena_.certificate;
    const bool selecting = IsSelecting();
    const bool finished = !selecting && engine_ && engine_->finished();
    if (Converged() && !selecting) {
      if (options_.select.empty() ||
          IsWithinTarget(choice_.gap() * problem_->unit()))
        return Outcome::kConverged;
      if (choice_.IsAsCloseAsItCanBe()) return Outcome::kPrecisionLimit;
      return absl::InternalError(
          absl::StrCat("the equilibrium that was selected has a gap of ",
                       choice_.gap() * problem_->unit(),
                       ". The bounds hold. Ask for a larger gap."));
    }
    if (finished && certificate.ClosedToRounding())
      return Outcome::kPrecisionLimit;
    if (OutOfRounds(progress_.rounds)) return Outcome::kRoundLimit;
    if (OutOfTime()) return Outcome::kTimeLimit;
    if (!finished) return Outcome::kUnfinished;
    if (problem_->joint() != nullptr
            ? !problem_->joint()->CanReplyExactly()
            : !certificate.exact(0) || !certificate.exact(1))
      return Outcome::kMethodLimit;
    return absl::InternalError(absl::StrCat(
        "the method ", progress_.method, " can get no further than a gap of ",
        progress_.bounds.high - progress_.bounds.low,
        ". The bounds hold. Ask for a larger gap, or try another engine."));
  }

  absl::Status ListMixtures() {
    return Guarded([&] {
      const Timed timed(progress_.elapsed, kInfinity, since_);
      for (const int p : {0, 1}) arena_.certificate.ListMixture(p);
      UpdateBounds();
      return absl::OkStatus();
    });
  }

  // Applies the option max_plans. If time runs out, the best lottery so far
  // stands.
  absl::Status LimitPlans() {
    if (options_.max_plans == 0) return absl::OkStatus();
    const double limit =
        std::max(options_.time_limit_seconds, progress_.elapsed) + kPlansGrace;
    const absl::Status status = Guarded([&] {
      const Timed timed(progress_.elapsed, limit, since_);
      choice_.LimitPlans();
      return absl::OkStatus();
    });
    plan_search_cut_short_ = !status.ok() && progress_.elapsed >= limit;
    return plan_search_cut_short_ ? absl::OkStatus() : status;
  }

  absl::Status Decide() {
    if (HasEquilibrium() && !IsWithinTarget(choice_.gap() * problem_->unit()))
      choice_.Reconsider();
    ASSIGN_OR_RETURN(const Outcome outcome, Judge());
    if (outcome == Outcome::kUnfinished) return absl::OkStatus();
    RETURN_IF_ERROR(ListMixtures());
    RETURN_IF_ERROR(LimitPlans());
    outcome_ = outcome;
    // The answer stands even if this is interrupted.
    Guarded([&] {
      other_objectives_.Measure(
          *problem_, options_, [&] { return result(); },
          choice_.has_limited_plans());
      return absl::OkStatus();
    }).IgnoreError();
    return absl::OkStatus();
  }

  void Report() {
    round_.round = ++progress_.rounds;
    round_.lower_bound = progress_.bounds.low;
    round_.upper_bound = progress_.bounds.high;
    round_.elapsed_seconds = progress_.elapsed;
    if (kind_.is_alias) round_.method = kind_.name;
    progress_.method = round_.method;
    const auto rescale = [](std::optional<double>& value, double factor) {
      if (value) *value *= factor;
    };
    const double unit = problem_->unit();
    rescale(round_.gap_bound, unit);
    rescale(round_.iterate_gap, unit);
    rescale(round_.average_gap, unit);
    // Rounding must not put the gap just over its bound.
    const Certificate& certificate = arena_.certificate;
    if (const double gap = progress_.bounds.high - progress_.bounds.low;
        round_.gap_bound && gap > *round_.gap_bound &&
        certificate.IsRounding((gap - *round_.gap_bound) / unit, 0,
                               certificate.best(1)))
      round_.gap_bound = gap;
    for (PlayerRound* player : {&round_.row, &round_.column}) {
      rescale(player->regret, unit);
      rescale(player->regret_bound, unit);
      rescale(player->probable_regret_bound, unit);
      rescale(player->step_size, 1 / unit);
    }
  }

  std::unique_ptr<const Problem> problem_;
  SolveOptions options_;
  const EngineKind& kind_;
  int most_threads_ =
      options_.threads > 0
          ? options_.threads
          : std::max(1, static_cast<int>(std::thread::hardware_concurrency()));
  Team team_;
  Arena arena_;
  Auditor auditor_;
  Choice choice_;
  GapMeter gaps_;
  StoppingRule stopping_rule_{*problem_, options_};
  std::unique_ptr<Engine> engine_;
  MemoryCharge base_memory_;
  MemoryCharge pool_memory_;
  SolveProgress progress_;
  double next_audit_ = 0;  // The work at which the next audit is due.
  // This status interrupted the last audit. The next Step() returns it, since
  // the round before the audit had been played and had to be reported.
  absl::Status interruption_;
  bool audit_is_due_ = false;
  Timed::Clock::time_point since_;
  OtherObjectives other_objectives_;
  bool plan_search_cut_short_ = false;
  Outcome outcome_ = Outcome::kUnfinished;
  Round round_;
};

}  // namespace

absl::StatusOr<std::unique_ptr<Solver>> NewSolver(
    Game game, const SolveOptions& options, std::span<const EngineKind> kinds) {
  std::unique_ptr<EngineSolver> solver;
  double elapsed = 0;
  // Even one plan of a costly set may be too hard to find.
  const auto is_costly = [](const Set& set) {
    return set && set->traits().costly;
  };
  const double limit =
      is_costly(game.row) || is_costly(game.column)
          ? std::max(0.0, options.time_limit_seconds) + kPlansGrace
          : kInfinity;
  const absl::Status status = Guarded([&]() -> absl::Status {
    Timed::Clock::time_point since;
    const Timed timed(elapsed, limit, since);
    ASSIGN_OR_RETURN(auto problem, PoseProblem(std::move(game)));
    const absl::StatusOr<const EngineKind*> kind =
        ChooseEngine(*problem, options, kinds);
    RETURN_IF_ERROR(InField("options", kind.status()));
    solver =
        std::make_unique<EngineSolver>(std::move(problem), options, **kind);
    return solver->TakeStart();
  });
  if (absl::IsDeadlineExceeded(status) && elapsed >= limit)
    return Invalid(
        "options.time_limit_seconds is ", options.time_limit_seconds,
        ", in which no first pair of strategies was found. A set may "
        "be empty. Allow more time, or loosen its rows.");
  RETURN_IF_ERROR(status);
  solver->Charge(elapsed);
  return solver;
}

}  // namespace saddle
