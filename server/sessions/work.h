#ifndef SERVER_SESSIONS_WORK_H_
#define SERVER_SESSIONS_WORK_H_

#include <atomic>
#include <optional>
#include <string>
#include <vector>

#include "saddle/interrupt.h"
#include "server/base/caller.h"
#include "server/base/crash_trap.h"
#include "server/base/resources.h"

namespace saddle::server {

// What one call uses of the server, on the thread that serves it. While it
// lives, core's functions stop if the call is cancelled or runs too long.
class Work {
 public:
  Work(Resources& resources, std::string caller,
       const std::atomic<bool>& cancelled, std::string address = "");

  const std::string& caller() const { return origin_.name; }
  const Caller& origin() const { return origin_; }
  const Limits& limits() const { return resources_.limits; }

  // Call before allocating. The memory is held until the call ends.
  absl::Status Reserve(double bytes);
  // Gives up the reservations, or passes them to something that outlives the
  // call.
  std::vector<Quota::Share> TakeReservations() { return std::move(memory_); }

  // Returns the reservations so far. Passing a copy of them to
  // ReplaceReservations() later frees all that were made since.
  const std::vector<Quota::Share>& reservations() const { return memory_; }
  void ReplaceReservations(std::vector<Quota::Share> memory) {
    memory_ = std::move(memory);
  }

  // Compute() waits for a core, and must come before heavy work. Rest() gives
  // the core up, and must come before a wait.
  void Compute();
  void Rest();

 private:
  absl::Status Poll();

  Resources& resources_;
  Caller origin_;
  const std::atomic<bool>& cancelled_;
  std::vector<Quota::Share> memory_;
  std::optional<Cores::Turn> turn_;
  InterruptScope scope_;
  // A crash in a call is not counted against the sessions that are running.
  Suspect suspect_;
  Job::Scope suspected_{&suspect_};
};

}  // namespace saddle::server

#endif  // SERVER_SESSIONS_WORK_H_
