// Runs an engine: keeps the clock, turns the certificate into bounds in the
// user's units, and decides when to stop.
#include "saddle/solver.h"

#include <chrono>
#include <utility>

#include "core/base/abort.h"
#include "core/base/status.h"
#include "core/engines/options.h"
#include "saddle/interrupt.h"

namespace saddle {
namespace {

using Clock = std::chrono::steady_clock;

// A longer break is taken for a wait, and not counted.
constexpr auto kLongestBreak = std::chrono::microseconds(200);

double Seconds(Clock::duration duration) {
  return std::chrono::duration<double>(duration).count();
}

// Adds the time that it lives to `elapsed`, less any pauses that the caller's
// InterruptScope makes, and interrupts the work at `limit`.
class Timed {
 public:
  // `since` is when the last such work ended.
  Timed(double& elapsed, double limit, Clock::time_point& since)
      : elapsed_(elapsed),
        limit_(limit),
        since_(since),
        scope_([this] { return Poll(); }) {
    if (const auto now = Clock::now(); now - since_ > kLongestBreak)
      since_ = now;
  }
  ~Timed() {
    const Clock::time_point now = Clock::now();
    elapsed_ += Seconds(now - std::exchange(since_, now));
  }

 private:
  absl::Status Poll() {
    const Clock::time_point before = Clock::now();
    absl::Status status = scope_.PollOuter();
    const Clock::time_point after = Clock::now();
    const bool paused = after - before > kLongestBreak;
    elapsed_ +=
        Seconds((paused ? before : after) - std::exchange(since_, after));
    return status.ok() && elapsed_ >= limit_
               ? absl::DeadlineExceededError("time limit")
               : status;
  }

  double& elapsed_;
  double limit_;
  Clock::time_point& since_;
  InterruptScope scope_;
};

class EngineSolver : public Solver {
 public:
  EngineSolver(std::unique_ptr<const Problem> problem, SolveOptions options,
               const EngineKind& kind)
      : problem_(std::move(problem)),
        options_(std::move(options)),
        kind_(kind),
        arena_{*problem_, options_, Certificate(*problem_)},
        method_(kind.name) {
    for (const int p : {0, 1}) {
      bytes_ += problem_->set(p).EstimatedBytes() + 300.0 * problem_->size(p);
    }
    bytes_ += 40 * problem_->loss().work();
    if (kind.extra_bytes != nullptr) bytes_ += kind.extra_bytes(*problem_);
    UpdateBounds();
  }

  void Charge(double seconds) override {
    elapsed_ += seconds;
    since_ = Clock::now();
  }

  absl::StatusOr<const Round*> Step() override {
    if (outcome_ == Outcome::kUnfinished && rounds_ > 0) Decide();
    if (outcome_ != Outcome::kUnfinished) return nullptr;
    round_ = {};
    const absl::Status status = Guarded([&] {
      const Timed timed(elapsed_, options_.time_limit_seconds, since_);
      CheckInterrupt();
      StartEngine();
      engine_->Step(round_);
      return absl::OkStatus();
    });
    UpdateBounds();
    if (absl::IsDeadlineExceeded(status) &&
        elapsed_ >= options_.time_limit_seconds) {
      Decide();
      return nullptr;
    }
    RETURN_IF_ERROR(status);
    Report();
    return &round_;
  }

  Outcome outcome() const override { return outcome_; }

  Result result() const override {
    return {outcome_,
            bounds_.low,
            bounds_.high,
            rounds_,
            elapsed_,
            method_,
            arena_.certificate.strategy(0),
            arena_.certificate.strategy(1)};
  }

  double EstimatedBytes() const override { return bytes_; }
  void AllowSecondThread(bool allow) override {
    arena_.threads.set_enabled(allow);
  }

  std::string Save() override {
    Archive archive;
    bool started = engine_ != nullptr;
    Transfer(archive, started);
    if (started) engine_->Transfer(archive);
    return std::move(archive).Finish();
  }

  absl::Status Restore(const std::string& checkpoint) override {
    return Guarded([&] {
      Archive archive(checkpoint);
      bool started = false;
      Transfer(archive, started);
      if (started) {
        StartEngine();
        engine_->Transfer(archive);
      }
      UpdateBounds();
      return absl::OkStatus();
    });
  }

 private:
  void StartEngine() {
    if (!engine_) engine_ = kind_.make(arena_);
  }

  void Transfer(Archive& archive, bool& started) {
    // The engine's name is in a field's, so another's checkpoint is refused.
    archive.Value(std::string("solver.started.") + kind_.name, started);
    archive.Value("solver.rounds", rounds_);
    archive.Value("solver.elapsed", elapsed_);
    archive.Value("solver.lower_bound", bounds_.low);
    archive.Value("solver.upper_bound", bounds_.high);
    Vector method(method_.begin(), method_.end());
    archive.List("solver.method", method);
    method_.assign(method.begin(), method.end());
    arena_.certificate.Transfer(archive);
  }

  // Bounds never get worse, and never cross by rounding.
  void UpdateBounds() {
    const Certificate& certificate = arena_.certificate;
    const int payer = problem_->row_maximizes() ? 1 : 0;
    const double upper = certificate.guarantee(payer) * problem_->unit() + 0.0;
    const double lower =
        0.0 - certificate.guarantee(1 - payer) * problem_->unit();
    bounds_.high = std::clamp(upper, bounds_.low, bounds_.high);
    bounds_.low = std::clamp(lower, bounds_.low, bounds_.high);
    arena_.target = options_.gap ? *options_.gap / problem_->unit()
                                 : options_.relative_gap * certificate.scale();
  }

  bool Converged() {
    const double gap = bounds_.high - bounds_.low;
    if (options_.gap) return *options_.gap > 0 && gap <= *options_.gap;
    if (gap <= arena_.target * problem_->unit()) return true;
    // The floor costs a product, so try a bound on it first.
    constexpr double kFloor = 1e-12;
    const Vector& x = arena_.certificate.best(0);
    const Vector& y = arena_.certificate.best(1);
    if (gap > kFloor * problem_->loss().max_entry() * AbsSum(x) * AbsSum(y))
      return false;
    scratch_.resize(y.size());
    problem_->loss().ApplyAbsolute(0, x, scratch_);
    double size = 0;
    for (size_t e = 0; e < y.size(); ++e) size += scratch_[e] * std::abs(y[e]);
    return gap <= kFloor * size;
  }

  void Decide() {
    if (Converged()) {
      outcome_ = Outcome::kConverged;
    } else if (engine_ && engine_->finished()) {
      outcome_ = Outcome::kPrecisionLimit;
    } else if (rounds_ >= options_.max_rounds.value_or(INT64_MAX)) {
      outcome_ = Outcome::kRoundLimit;
    } else if (elapsed_ >= options_.time_limit_seconds) {
      outcome_ = Outcome::kTimeLimit;
    }
  }

  void Report() {
    round_.round = ++rounds_;
    round_.lower_bound = bounds_.low;
    round_.upper_bound = bounds_.high;
    round_.elapsed_seconds = elapsed_;
    method_ = round_.method;
    const auto rescale = [](std::optional<double>& value, double factor) {
      if (value) *value *= factor;
    };
    const double unit = problem_->unit();
    rescale(round_.gap_bound, unit);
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
  Arena arena_;
  std::unique_ptr<Engine> engine_;
  std::string method_;
  double bytes_ = 0;
  Interval bounds_{-kInfinity, kInfinity};
  int64_t rounds_ = 0;
  double elapsed_ = 0;
  Clock::time_point since_;
  Outcome outcome_ = Outcome::kUnfinished;
  Round round_;
  Vector scratch_;
};

}  // namespace

absl::StatusOr<std::unique_ptr<Solver>> Solver::Create(
    Game game, const SolveOptions& options) {
  std::unique_ptr<EngineSolver> solver;
  double elapsed = 0;
  RETURN_IF_ERROR(Guarded([&]() -> absl::Status {
    Clock::time_point since;
    const Timed timed(elapsed, kInfinity, since);
    ASSIGN_OR_RETURN(auto problem, Problem::Create(std::move(game)));
    const absl::StatusOr<const EngineKind*> kind =
        ChooseEngine(*problem, options);
    RETURN_IF_ERROR(InField("options", kind.status()));
    solver =
        std::make_unique<EngineSolver>(std::move(problem), options, **kind);
    return absl::OkStatus();
  }));
  solver->Charge(elapsed);
  return solver;
}

absl::StatusOr<Result> Solve(Game game, const SolveOptions& options) {
  ASSIGN_OR_RETURN(const auto solver, Solver::Create(std::move(game), options));
  while (solver->outcome() == Outcome::kUnfinished)
    RETURN_IF_ERROR(solver->Step().status());
  return solver->result();
}

}  // namespace saddle
