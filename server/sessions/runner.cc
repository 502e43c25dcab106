#include "server/sessions/runner.h"

#include <thread>
#include <utility>

#include "core/base/abort.h"
#include "core/base/status.h"
#include "saddle/interrupt.h"
#include "server/base/clock.h"
#include "server/messages/from_core.h"
#include "server/messages/to_core.h"

namespace saddle::server {
namespace {

// A commit comes after this much solving, and after this many times the length
// of the last one, which keeps commits under 4% of the time.
constexpr double kLeastCommitInterval = 0.05;
constexpr double kCommitSpacing = 30;
constexpr size_t kHeldBatchBytes = 1 << 20;
constexpr double kReaderPatience = 60;

// Whether the store may take the same call later.
bool MayPass(const absl::Status& status) {
  return absl::IsUnavailable(status) || absl::IsResourceExhausted(status);
}

}  // namespace

Runner::Runner(const Services& services, Lease lease, HeadStart start)
    : services_(services),
      lease_(std::move(lease)),
      hold_(std::move(start.hold)),
      solver_(std::move(start.solver)),
      session_(std::move(start.session)),
      iterates_(start.iterates) {}

void Runner::Deliver(Signals signals) {
  if (signals.cancel) cancelled_ = true;
  if (signals.iterates) iterates_ = true;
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
  Note(lease_.crashes > 0 ? "recovered" : "started");
  Cores::Turn turn(services_.resources.cores);
  const InterruptScope scope([&] {
    turn.GiveWay();
    return Stopped();
  });
  absl::Status status = Guarded([&] {
    if (!solver_) RETURN_IF_ERROR(Load());
    return Solve(turn);
  });
  const bool requeue = absl::IsUnavailable(status);
  // A session that could not even be read has no summary to keep.
  if (session_.id().empty() && absl::IsDataLoss(status))
    session_.set_id(lease_.key.id);
  if (!absl::IsAborted(status) && !session_.id().empty()) {
    status = Guarded([&] {
      return Commit(requeue ? v1::STATE_QUEUED : v1::STATE_FINISHED, turn,
                    status);
    });
  }
  const v1::Result& result = session_.result();
  if (!status.ok()) {
    Note("abandoned", std::string(status.message()));
  } else if (requeue) {
    Note("requeued");
  } else {
    Note("finished", v1::Status_Name(result.status()) +
                         (result.error().empty() ? "" : ": " + result.error()));
  }
}

absl::Status Runner::Load() {
  Store& store = services_.store;
  absl::StatusOr<Snapshot> stored;
  while (absl::IsUnavailable((stored = store.Read(lease_.key)).status()) &&
         !leaving_ && !lost_) {
    std::this_thread::sleep_for(Duration(0.2));
  }
  if (absl::IsNotFound(stored.status()))
    return absl::AbortedError("the session has been deleted");
  RETURN_IF_ERROR(stored.status());
  session_ = stored->session;
  elapsed_ = session_.result().elapsed_seconds();
  if (lease_.crashes >= kMaxCrashes) {
    return absl::InternalError(absl::StrCat(
        "its worker died ", lease_.crashes,
        " times in a row without progress, perhaps for lack of memory. "
        "Resume it to try again."));
  }
  ASSIGN_OR_RETURN(const auto signals, store.Renew({lease_}));
  Deliver(signals[0].value_or(Signals()));
  RETURN_IF_ERROR(Stopped());

  ASSIGN_OR_RETURN(
      Snapshot snapshot,
      store.Read(lease_.key, {Part::kSets, Part::kPayoffs, Part::kCheckpoint}));
  v1::Game message;
  if (!message.ParseFromString(snapshot.parts[Part::kSets]) ||
      !message.MergeFromString(
          std::exchange(snapshot.parts[Part::kPayoffs], {}))) {
    return absl::DataLossError(
        "the stored game cannot be read. Submit it again.");
  }
  ASSIGN_OR_RETURN(Game game, ToGame(message));
  message = {};
  ASSIGN_OR_RETURN(auto solver, Solver::Create(std::move(game),
                                               ToOptions(session_.options())));
  if (const std::string& checkpoint = snapshot.parts[Part::kCheckpoint];
      !checkpoint.empty()) {
    RETURN_IF_ERROR(solver->Restore(checkpoint));
  }
  solver_ = std::move(solver);
  return absl::OkStatus();
}

absl::Status Runner::Solve(Cores::Turn& turn) {
  const size_t history_bytes =
      size_t{1024} * services_.resources.limits.history_kb;
  // After a crash, show at once that this session can make progress.
  double commit_at = crashes_ > 0 ? 0 : elapsed_ + kLeastCommitInterval;
  while (true) {
    solver_->AllowSecondThread(services_.resources.cores.has_free());
    ASSIGN_OR_RETURN(const Round* round, solver_->Step());
    if (round == nullptr) return absl::OkStatus();
    log_.Append(*round, iterates_);
    elapsed_ = round->elapsed_seconds;
    if (rotating_) return absl::UnavailableError("others are waiting");
    if (!held()) log_.TrimTo(history_bytes);
    if (elapsed_ < commit_at && !(held() && log_.bytes() >= kHeldBatchBytes))
      continue;
    AwaitReader(turn);
    const double start = Now();
    RETURN_IF_ERROR(Commit(v1::STATE_RUNNING, turn));
    crashes_ = 0;
    // An outage of the store is not the cost of a commit.
    const double cost =
        std::min(Now() - start, 0.05 + 1e-9 * solver_->EstimatedBytes());
    solver_->Charge(cost);
    commit_at =
        elapsed_ + cost + std::max(kLeastCommitInterval, kCommitSpacing * cost);
    turn.Continue();
  }
}

// Lets the reader fall behind by no more than the last commit.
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

absl::Status Runner::Commit(v1::State state, Cores::Turn& turn,
                            const absl::Status& ending) {
  const double start = Now();
  const int64_t rounds_before = session_.result().rounds();
  Progress progress{
      .chunks = log_.Take(),
      .history_bytes = int64_t{1024} * services_.resources.limits.history_kb};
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
  if (state == v1::STATE_FINISHED && !ending.ok()) {
    session_.mutable_result()->set_status(
        absl::IsCancelled(ending) ? v1::STATUS_CANCELLED : v1::STATUS_FAILED);
    session_.mutable_result()->set_error(std::string(ending.message()));
  }
  progress.session = session_;
  turn.Pause();
  RETURN_IF_ERROR(CommitUntilItHolds(progress));
  services_.observer.Committed(session_.result().rounds() - rounds_before,
                               Now() - start);
  return absl::OkStatus();
}

absl::Status Runner::CommitUntilItHolds(const Progress& progress) {
  while (true) {
    absl::Status status = services_.store.Commit(lease_, progress);
    const std::string trouble(MayPass(status) ? status.message() : "");
    if (const std::lock_guard lock(mutex_);
        std::exchange(trouble_, trouble).empty() && !trouble.empty()) {
      Note("stalled", trouble);
    }
    if (status.ok()) return status;
    // The store still has the last commit, from which another worker can go on.
    if (!MayPass(status) || leaving_ || lost_)
      return absl::AbortedError(status.message());
    std::this_thread::sleep_for(Duration(0.25));
  }
}

}  // namespace saddle::server
