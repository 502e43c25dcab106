#include "server/sessions/runner.h"

#include <thread>
#include <utility>

#include "common/api/reasons.h"
#include "core/base/abort.h"
#include "core/base/status.h"
#include "saddle/interrupt.h"
#include "server/base/clock.h"
#include "server/base/private_cause.h"
#include "server/base/process.h"
#include "server/messages/from_core.h"
#include "server/messages/to_core.h"
#include "server/sessions/crashes.h"
#include "server/sessions/cursor.h"

namespace saddle::server {
namespace {

// Commits are at least kLeastCommitInterval seconds of solving apart, and at
// least kCommitSpacing times the length of the last commit. That keeps them
// under 4% of the time.
constexpr double kLeastCommitInterval = 0.05;
constexpr double kCommitSpacing = 30;
constexpr size_t kHeldBatchBytes = 1 << 20;
constexpr double kReaderPatience = 60;
constexpr double kRetryPause = 0.25;

// Returns whether the same call to the store may succeed later.
bool IsTransient(const absl::Status& status) {
  return absl::IsUnavailable(status) || ReasonOf(status) == reason::kStoreFull;
}

}  // namespace

absl::Status CheckSessionMemory(int64_t megabytes, const Resources& resources) {
  const Limit most{resources.solving_mb(),
                   resources.limits.memory_mb.per_caller};
  return most.Check("megabytes of memory for solving", "--max-memory-mb",
                    megabytes, 0, 0);
}

Observer::Ending EndingOf(const v1::Session& session) {
  const v1::Result& result = session.result();
  const std::string status = v1::Status_Name(result.status());
  return {
      .id = session.id(),
      .status = status,
      .engine = result.engine(),
      .gap = result.upper_bound() - result.lower_bound(),
      .rounds = result.rounds(),
      .seconds = result.elapsed_seconds(),
      .detail = status + (result.error().empty() ? "" : ": " + result.error())};
}

Runner::Runner(const Services& services, Lease lease, HeadStart start,
               std::function<bool(int64_t)> grow)
    : services_(services),
      lease_(std::move(lease)),
      suspect_(SessionRecord(lease_)),
      hold_(std::move(start.hold)),
      grow_(std::move(grow)),
      solver_(std::move(start.solver)),
      session_(std::move(start.session)),
      iterates_(start.iterates) {
  if (start.lane) lanes_.Want({*start.lane});
}

void Runner::Deliver(const Wishes& wishes) {
  if (wishes.cancel) cancelled_ = true;
  if (wishes.iterates) iterates_ = true;
  lanes_.Want(wishes.lanes);
}

std::string Runner::trouble() const {
  const std::lock_guard lock(mutex_);
  return trouble_;
}

void Runner::Note(const char* event, const std::string& detail) const {
  services_.observer.Event(event, lease_.key.id, lease_.key.owner, detail);
}

absl::Status Runner::Stopped() const {
  if (lost_)
    return absl::AbortedError(
        "the session has been deleted, or has moved to another worker");
  if (cancelled_) return absl::CancelledError();
  if (leaving_) return absl::UnavailableError("the server is stopping");
  return absl::OkStatus();
}

void Runner::Run() {
  const Job::Scope suspected(&suspect_);
  const ThreadName name("solve " + lease_.key.id);
  Note(lease_.crashes > 0 ? "recovered" : "started");
  Cores::Turn turn(services_.resources.cores);
  const InterruptScope scope([&] {
    turn.GiveWay();
    if (solver_) solver_->AllowThreads(turn.cores());
    return Stopped();
  });
  State state = solver_ ? State::kSolving : State::kLoading;
  if (state == State::kLoading) state = Load();
  if (state == State::kSolving) state = Solve(turn);
  if (state == State::kSaving) state = Save(turn);
  turn.Pause();
  if (state == State::kReleasing) Release();
}

Runner::State Runner::Load() {
  ending_ = Guarded([&] { return BuildSolver(); });
  if (ending_.ok()) return State::kSolving;
  // Only a commit can record that it needs more memory.
  return wanted_mb_ > 0 ? State::kSaving : State::kReleasing;
}

absl::Status Runner::BuildSolver() {
  Store& store = services_.store;
  Snapshot snapshot;
  RETURN_IF_ERROR(RetryWhileTransient([&]() -> absl::Status {
    ASSIGN_OR_RETURN(const auto wishes, store.Renew({lease_}));
    wishes[0] ? Deliver(*wishes[0]) : Lose();
    return absl::OkStatus();
  }));
  RETURN_IF_ERROR(Stopped());
  if (lease_.crashes >= kMaxCrashes) {
    return absl::InternalError(absl::StrCat(
        "its worker died ", lease_.crashes,
        " times in a row without progress, perhaps for lack of memory. "
        "Resume it to try again."));
  }
  RETURN_IF_ERROR(RetryWhileTransient([&]() -> absl::Status {
    ASSIGN_OR_RETURN(snapshot,
                     store.Read(lease_.key, {Part::kSets, Part::kPayoffs,
                                             Part::kCheckpoint, Part::kStart}));
    RETURN_IF_ERROR(outline_.Load(store, lease_.key));
    return kept_iterates_.Load(store, lease_.key);
  }));
  session_ = snapshot.session;
  elapsed_ = session_.result().elapsed_seconds();
  v1::Game message;
  v1::Start start;
  if (!start.ParseFromString(snapshot.parts[Part::kStart]) ||
      !message.ParseFromString(snapshot.parts[Part::kSets]) ||
      !message.MergeFromString(
          std::exchange(snapshot.parts[Part::kPayoffs], {}))) {
    return absl::DataLossError(
        "the stored game cannot be read. Submit it again.");
  }
  ASSIGN_OR_RETURN(Game game, ToGame(message));
  message = {};
  RecordPlanner(game.row_maximizes, session_);
  ASSIGN_OR_RETURN(auto solver,
                   Solver::Create(std::move(game), ToOptions(session_, start)));
  solver->SetMemoryGate([this](double bytes) { return AdmitMemory(bytes); });
  if (const std::string& checkpoint = snapshot.parts[Part::kCheckpoint];
      !checkpoint.empty()) {
    RETURN_IF_ERROR(solver->Restore(checkpoint));
  }
  solver_ = std::move(solver);
  return absl::OkStatus();
}

absl::Status Runner::AdmitMemory(double bytes) {
  const Resources& resources = services_.resources;
  const int64_t needed = SessionMegabytes(bytes, resources.limits);
  if (needed <= memory_mb_) return absl::OkStatus();
  RETURN_IF_ERROR(CheckSessionMemory(needed, resources));
  if (grow_(needed)) {
    memory_mb_ = needed;
    return absl::OkStatus();
  }
  // Ask for half as much again, so that a growing LP is not reloaded for every
  // megabyte.
  wanted_mb_ = std::min({needed * 3 / 2, resources.solving_mb(),
                         resources.limits.memory_mb.per_caller});
  return absl::UnavailableError("it waits for more memory");
}

Runner::State Runner::Solve(Cores::Turn& turn) {
  solver_->SetMemoryGate([this](double bytes) { return AdmitMemory(bytes); });
  // After a crash, show at once that this session can make progress.
  double commit_at = crashes_ > 0 ? 0 : elapsed_ + kLeastCommitInterval;
  const int threads = session_.options().threads();
  State next = State::kSaving;
  ending_ = Guarded([&]() -> absl::Status {
    while (true) {
      solver_->AllowThreads(
          turn.Borrow(threads > 0 ? threads : std::numeric_limits<int>::max()));
      ASSIGN_OR_RETURN(const Round* round, solver_->Step());
      if (round == nullptr) return absl::OkStatus();
      log_.Append(*round, iterates_);
      const bool lane_is_due = lanes_.Append(*round);
      outline_.Offer(*round);
      if (iterates_ || round->row.regret || round->column.regret)
        kept_iterates_.Offer(*round);
      elapsed_ = round->elapsed_seconds;
      if (rotating_) return absl::UnavailableError("others are waiting");
      if (!held()) log_.TrimTo(history_bytes_);
      if (elapsed_ < commit_at && !lane_is_due &&
          !(held() && log_.bytes() >= kHeldBatchBytes))
        continue;
      AwaitReader(turn);
      const double start = Now();
      // A commit that fails has lost the rounds that it took from the log, so
      // no later commit may follow it.
      next = State::kReleasing;
      RETURN_IF_ERROR(Commit(v1::STATE_RUNNING, turn));
      next = State::kSaving;
      crashes_ = 0;
      // The cost is capped, so that waiting for an unreachable store does not
      // count as the time of a commit.
      const double cost =
          std::min(Now() - start, 0.05 + 1e-9 * solver_->EstimatedBytes());
      solver_->Charge(cost);
      commit_at = elapsed_ + cost +
                  std::max(kLeastCommitInterval, kCommitSpacing * cost);
      turn.Continue();
    }
  });
  return lost_ ? State::kReleasing : next;
}

Runner::State Runner::Save(Cores::Turn& turn) {
  const bool requeue = absl::IsUnavailable(ending_);
  const absl::Status saved = Guarded([&] {
    return Commit(requeue ? v1::STATE_QUEUED : v1::STATE_FINISHED, turn);
  });
  if (!saved.ok()) {
    ending_ = saved;
    return State::kReleasing;
  }
  if (requeue && !cancelled_) {
    Note("requeued", std::string(ending_.message()));
  } else {
    // The store finishes a session that was cancelled, in place of queueing it.
    if (requeue) MarkStopped(absl::CancelledError(), session_);
    services_.observer.Finished(lease_.key.owner, EndingOf(session_));
  }
  return State::kDone;
}

void Runner::Release() {
  solver_.reset();
  const bool gone =
      lost_ || absl::IsAborted(ending_) || absl::IsNotFound(ending_);
  // The store finishes a session that was cancelled, in place of queueing it.
  const absl::Status failure =
      IsTransient(ending_) ? absl::OkStatus() : ending_;
  absl::Status released;
  // Any error is tried again, since no one else will end the session while this
  // server holds it.
  while (!gone && !(released = services_.store.Release(lease_, failure)).ok() &&
         !leaving_ && !lost_)
    std::this_thread::sleep_for(Duration(kRetryPause));
  const std::string why = "at its last commit: " + ForOperator(ending_);
  if (gone || !released.ok()) return Note("abandoned", why);
  if (failure.ok() && !cancelled_) return Note("requeued", why);
  // `session_` may be ahead of the last commit, or may never have been loaded.
  const absl::StatusOr<Snapshot> stored = services_.store.Read(lease_.key);
  if (stored.ok()) session_ = stored->session;
  session_.set_id(lease_.key.id);
  MarkStopped(failure.ok() ? absl::CancelledError() : failure, session_);
  Observer::Ending ending = EndingOf(session_);
  ending.detail = why;
  services_.observer.Finished(lease_.key.owner, ending);
}

// Waits until the stream that holds the session has taken every committed
// round. A reader that takes none for kReaderPatience seconds loses its hold.
void Runner::AwaitReader(Cores::Turn& turn) {
  int64_t seen = 0;
  double give_up_at = 0;
  while (held() && hold_->next_round <= session_.result().rounds() &&
         Stopped().ok()) {
    if (const int64_t next = hold_->next_round;
        std::exchange(seen, next) != next)
      give_up_at = Now() + kReaderPatience;
    if (Now() > give_up_at) hold_->Release();
    turn.Pause();
    std::this_thread::sleep_for(Duration(0.002));
  }
  turn.Continue();
}

absl::Status Runner::Commit(v1::State state, Cores::Turn& turn) {
  const double start = Now();
  const int64_t rounds_before = session_.result().rounds();
  Progress progress{.chunks = log_.Take(),
                    .history_bytes = static_cast<int64_t>(history_bytes_)};
  progress.lanes = lanes_.Take();
  outline_.AddTo(progress.parts);
  kept_iterates_.AddTo(progress.parts);
  progress.memory_mb = std::max<int64_t>(memory_mb_, wanted_mb_);
  if (held()) progress.keep_from = hold_->next_round;
  if (!progress.chunks.empty())
    *session_.mutable_latest_round() = log_.latest();
  if (solver_) {
    Record(solver_->result(), session_, progress.parts);
    const bool resumable =
        state == v1::STATE_FINISHED && services_.resources.limits.resumable;
    if (state == v1::STATE_QUEUED || resumable || services_.store.durable())
      progress.parts[Part::kCheckpoint] = solver_->Save();
  }
  session_.set_state(state);
  if (state == v1::STATE_FINISHED && !ending_.ok())
    MarkStopped(ending_, session_);
  // If this fails, the attack is still named for whoever reads the strategies.
  if (state == v1::STATE_FINISHED && solver_)
    NameAttack(services_.store, lease_.key, progress.parts[Part::kStrategies],
               session_)
        .IgnoreError();
  progress.session = session_;
  turn.Pause();
  RETURN_IF_ERROR(RetryWhileTransient(
      [&] { return services_.store.Commit(lease_, progress); }));
  services_.observer.Committed(session_.result().rounds() - rounds_before,
                               Now() - start);
  return absl::OkStatus();
}

absl::Status Runner::RetryWhileTransient(
    absl::FunctionRef<absl::Status()> call) {
  while (true) {
    absl::Status status = call();
    const std::string trouble(IsTransient(status) ? status.message() : "");
    if (const std::lock_guard lock(mutex_);
        std::exchange(trouble_, trouble) != trouble && !trouble.empty()) {
      Note("stalled", ForOperator(status));
    }
    if (!IsTransient(status) || !Stopped().ok()) return status;
    std::this_thread::sleep_for(Duration(kRetryPause));
  }
}

}  // namespace saddle::server
