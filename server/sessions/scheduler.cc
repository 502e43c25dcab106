#include "server/sessions/scheduler.h"

#include <algorithm>
#include <utility>

#include "server/base/clock.h"
#include "server/base/private_cause.h"

namespace saddle::server {
namespace {

constexpr int kSessionsPerWorker = 4;
constexpr double kTick = 0.1;
// A busy replica leaves a session this long for an idle one to take.
constexpr double kBusyClaimDelay = 0.5;
// Sessions that were running at this many crashes in a row run one at a time,
// so that only the one at fault is failed.
constexpr int kSuspectCrashes = 2;
// A finished session's streams have this many seconds to read their lanes.
constexpr double kLaneSeconds = 30;

}  // namespace

struct Reservation {
  Reservation(Scheduler& owner, Quota::Share share)
      : scheduler(owner), memory(std::move(share)) {}
  ~Reservation() {
    const std::lock_guard lock(scheduler.mutex_);
    --scheduler.reservations_;
    scheduler.reserved_mb_ -= *memory;
    memory.reset();
    scheduler.queue_changed_ = true;
    scheduler.changed_.notify_all();
  }

  Scheduler& scheduler;
  Quota::Share memory;
};

Scheduler::Scheduler(const Services& services)
    : services_(services),
      most_running_(kSessionsPerWorker * services.resources.limits.workers),
      thread_([this] { Loop(); }) {}

Scheduler::ReservationPtr Scheduler::Occupy(const std::string& caller,
                                            int64_t memory_mb) {
  ++reservations_;
  reserved_mb_ += memory_mb;
  return std::make_shared<Reservation>(
      *this, services_.resources.memory.Force(caller, memory_mb));
}

Scheduler::ReservationPtr Scheduler::Reserve(const std::string& caller,
                                             int64_t memory_mb, bool must) {
  const Resources& resources = services_.resources;
  const int most =
      services_.store.shared() ? resources.limits.workers : most_running_;
  const std::lock_guard lock(mutex_);
  if (stopping_ || (!must && reservations_ >= most) ||
      reserved_mb_ + awaited_mb_ + memory_mb > resources.solving_mb())
    return nullptr;
  return Occupy(caller, memory_mb);
}

bool Scheduler::Grow(Reservation& reservation, const std::string& caller,
                     int64_t memory_mb) {
  const std::lock_guard lock(mutex_);
  const int64_t more = memory_mb - *reservation.memory;
  if (reserved_mb_ + more > services_.resources.solving_mb()) return false;
  reserved_mb_ += more;
  reservation.memory.reset();
  reservation.memory = services_.resources.memory.Force(caller, memory_mb);
  return true;
}

void Scheduler::Start(ReservationPtr reservation, Lease lease,
                      HeadStart start) {
  // The reservation outlives Run(), which is the only caller of `grow`.
  const auto grow = [this, &reserved = *reservation,
                     caller = lease.key.owner](int64_t memory_mb) {
    return Grow(reserved, caller, memory_mb);
  };
  auto runner = std::make_shared<Runner>(services_, std::move(lease),
                                         std::move(start), grow);
  const std::lock_guard lock(mutex_);
  if (stopping_) runner->HandOver();
  const auto entry = runners_.insert(runners_.end(), runner);
  pool_.Post(
      [this, entry, reservation = std::move(reservation), runner]() mutable {
        runner->Run();
        {
          const std::lock_guard done(mutex_);
          runners_.erase(entry);
        }
        runner.reset();
        reservation.reset();
      });
}

void Scheduler::OnChange(Change change) {
  if (change == Change::kProgressed) return;
  const std::lock_guard lock(mutex_);
  (change == Change::kQueued ? queue_changed_ : signalled_) = true;
  changed_.notify_all();
}

std::vector<std::shared_ptr<Runner>> Scheduler::Runners() const {
  const std::lock_guard lock(mutex_);
  return {runners_.begin(), runners_.end()};
}

std::string Scheduler::TroubleOf(const std::string& id) const {
  for (const auto& runner : Runners()) {
    if (runner->lease().key.id == id) return runner->trouble();
  }
  return "";
}

void Scheduler::Stop() {
  std::unique_lock lock(mutex_);
  if (std::exchange(stopping_, true)) return;
  for (const auto& runner : runners_) runner->HandOver();
  changed_.notify_all();
  changed_.wait(lock, [this] { return reservations_ == 0; });
  lock.unlock();
  thread_.join();
}

void Scheduler::Loop() {
  const double period =
      std::min(1.0, services_.resources.limits.lease_seconds / 4);
  double housekeep_at = 0;
  std::unique_lock lock(mutex_);
  while (!stopping_) {
    const bool due = Now() >= housekeep_at;
    const bool signalled = std::exchange(signalled_, false);
    const bool claim = std::exchange(queue_changed_, false) || due ||
                       awaited_mb_ > 0 ||
                       reservations_ >= services_.resources.limits.workers;
    lock.unlock();
    if (due || signalled) Renew();
    if (claim) ClaimWhileThereIsRoom();
    if (due) {
      Housekeep();
      housekeep_at = Now() + period;
    }
    lock.lock();
    changed_.wait_for(lock, Duration(kTick), [this] {
      return stopping_ || signalled_ || queue_changed_;
    });
  }
}

void Scheduler::Renew() {
  const auto runners = Runners();
  if (runners.empty()) return;
  std::vector<Lease> leases;
  leases.reserve(runners.size());
  for (const auto& runner : runners) leases.push_back(runner->lease());
  const auto answers = services_.store.Renew(leases);
  for (size_t i = 0; answers.ok() && i < runners.size(); ++i) {
    if (const std::optional<Wishes>& wishes = (*answers)[i]) {
      runners[i]->Deliver(*wishes);
    } else {
      runners[i]->Lose();
    }
  }
}

void Scheduler::ClaimWhileThereIsRoom() {
  Store& store = services_.store;
  while (true) {
    int held = 0;
    int max_crashes = INT32_MAX;
    for (const auto& runner : Runners()) {
      if (runner->held()) ++held;
      if (runner->crashes() >= kSuspectCrashes)
        max_crashes = kSuspectCrashes - 1;
    }
    const Backlog next = store.Waiting(max_crashes).value_or(Backlog());
    std::unique_lock lock(mutex_);
    awaited_mb_ = next.memory_mb;
    const int running = reservations_ - held;
    const Room room{most_running_ - running,
                    services_.resources.solving_mb() - reserved_mb_};
    // An idle server takes any session, even one admitted under a higher limit.
    const int64_t most_mb = reservations_ == 0 ? INT64_MAX : room.memory_mb;
    if (next.count == 0 || stopping_) {
      next_busy_claim_ = 0;
      return;
    }
    lock.unlock();
    if (store.shared() && running >= services_.resources.limits.workers) {
      if (next_busy_claim_ == 0) next_busy_claim_ = Now() + kBusyClaimDelay;
      if (Now() < next_busy_claim_) return;
    }
    next_busy_claim_ = 0;
    if (room.slots <= 0 || next.memory_mb > most_mb)
      return RotateFor(next, room);
    std::optional<Lease> lease =
        store.Claim(most_mb, max_crashes).value_or(std::nullopt);
    if (!lease) return;
    lock.lock();
    ReservationPtr reservation = Occupy(lease->key.owner, lease->memory_mb);
    lock.unlock();
    Start(std::move(reservation), *std::move(lease), {});
  }
}

void Scheduler::RotateFor(const Backlog& next, Room room) {
  const auto runners = Runners();
  std::vector<Occupant> occupants;
  occupants.reserve(runners.size());
  for (const auto& runner : runners)
    occupants.push_back({runner->elapsed(), runner->memory_mb(),
                         runner->rotating(), runner->held()});
  for (const size_t i : ChooseWhoLeaves(occupants, room, next))
    runners[i]->Rotate();
}

void Scheduler::Housekeep() {
  const Resources& resources = services_.resources;
  const absl::StatusOr<Backlog> backlog = services_.store.Waiting();
  services_.observer.Measured(
      {backlog.ok() ? backlog->count : 0, std::ssize(Runners()),
       resources.streams.used(), resources.memory.used(), backlog.ok(),
       ForOperator(backlog.status()), resources.limits.memory_mb.total});
  if (backlog.ok()) services_.store.ExpireLanes(kLaneSeconds).IgnoreError();
  if (resources.limits.retention_seconds <= 0) return;
  for (const Key& key :
       services_.store.Expire(resources.limits.retention_seconds)
           .value_or(std::vector<Key>())) {
    services_.observer.Event("expired", key.id, key.owner, "");
  }
}

}  // namespace saddle::server
