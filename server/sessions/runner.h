#ifndef SERVER_SESSIONS_RUNNER_H_
#define SERVER_SESSIONS_RUNNER_H_

#include <atomic>
#include <functional>
#include <memory>
#include <mutex>
#include <string>

#include "absl/functional/function_ref.h"
#include "saddle/solver.h"
#include "server/base/crash_trap.h"
#include "server/base/observer.h"
#include "server/base/resources.h"
#include "server/sessions/hold.h"
#include "server/sessions/lane_logs.h"
#include "server/sessions/outline.h"
#include "server/sessions/round_log.h"
#include "server/store/store.h"

namespace saddle::server {

// What the parts of the server share. It all outlives them.
struct Services {
  Store& store;
  Resources& resources;
  Observer& observer;
};

// SessionMegabytes() returns a session's memory, from its solver's estimate.
// CheckSessionMemory() returns an error if that is more than one session may
// have.
inline int64_t SessionMegabytes(double solver_bytes, const Limits& limits) {
  return Megabytes(solver_bytes + 4096.0 * limits.history_kb);
}
absl::Status CheckSessionMemory(int64_t megabytes, const Resources& resources);

Observer::Ending EndingOf(const v1::Session& session);

// What a session's creator has ready, so that its worker need not load it.
struct HeadStart {
  std::unique_ptr<Solver> solver;
  v1::Session session;
  bool iterates = false;
  std::shared_ptr<Hold> hold;  // May be null.
  std::optional<Lane> lane;
};

// Solves one claimed session until it finishes, goes back to the queue or is
// lost. Rounds reach the store, and so any stream, only together with the state
// that earned their bounds. A crash therefore takes back nothing a client saw.
class Runner {
 public:
  // A session is failed when this many workers in a row have died running it,
  // of causes that no session could be blamed for (see crashes.h).
  static constexpr int kMaxCrashes = 5;

  // `grow` asks for the session's memory to be raised to so many megabytes, and
  // returns whether it has been.
  Runner(const Services& services, Lease lease, HeadStart start,
         std::function<bool(int64_t)> grow);

  void Run();

  // Other threads may call the functions from here on.
  const Lease& lease() const { return lease_; }
  void Deliver(const Wishes& wishes);
  void Lose() { lost_ = true; }
  // These return the session to the queue: Rotate() after this round, and
  // HandOver() at once.
  void Rotate() { rotating_ = true; }
  void HandOver() { leaving_ = true; }
  bool rotating() const { return rotating_; }
  // Returns how many workers in a row have died running the session. It becomes
  // 0 once the session has committed progress here.
  int crashes() const { return crashes_; }
  bool held() const { return hold_ && !hold_->released(); }
  double elapsed() const { return elapsed_; }
  int64_t memory_mb() const { return memory_mb_; }
  // Returns why the runner cannot commit just now, or "" if it can.
  std::string trouble() const;

 private:
  // Each state's function does its work and returns the next state. Whatever
  // fails, the way leads on to kDone, and the store no longer has the session
  // as running here.
  //
  //   kLoading -> kSolving -> kSaving -> kDone
  //
  // kSolving may be skipped, and any of the three may go to kReleasing.
  enum class State {
    kLoading,    // Builds the solver from the game and the last checkpoint.
    kSolving,    // Plays rounds and commits them.
    kSaving,     // Commits the last rounds, as finished or as queued.
    kReleasing,  // Nothing more can be saved. Leaves the session at its last
                 // commit.
    kDone,
  };
  State Load();
  State Solve(Cores::Turn& turn);
  State Save(Cores::Turn& turn);
  void Release();

  absl::Status BuildSolver();
  absl::Status AdmitMemory(double bytes);
  // Returns why the session must stop running here, or OK if it may go on.
  absl::Status Stopped() const;
  absl::Status Commit(v1::State state, Cores::Turn& turn);
  // Repeats `call` while the store is unreachable or full, until the session is
  // stopped. Returns its last status.
  absl::Status RetryWhileTransient(absl::FunctionRef<absl::Status()> call);
  void AwaitReader(Cores::Turn& turn);
  void Note(const char* event, const std::string& detail = "") const;

  Services services_;
  const Lease lease_;
  const Suspect suspect_;
  const std::shared_ptr<Hold> hold_;
  const std::function<bool(int64_t)> grow_;
  std::unique_ptr<Solver> solver_;
  v1::Session session_;
  // Why solving stopped. OK means that the session has finished, and
  // UNAVAILABLE that it goes back to the queue.
  absl::Status ending_;
  std::atomic<int64_t> memory_mb_ = lease_.memory_mb;
  // The memory that the session goes back to the queue to wait for, or 0.
  int64_t wanted_mb_ = 0;
  RoundLog log_;
  LaneLogs lanes_{services_.resources, lease_.key.owner};
  const size_t history_bytes_ =
      size_t{1024} * services_.resources.limits.history_kb;
  Outline outline_{Part::kOutline, history_bytes_};
  Outline kept_iterates_{Part::kIterates, history_bytes_};
  std::atomic<bool> iterates_;
  std::atomic<int> crashes_ = lease_.crashes;
  std::atomic<bool> cancelled_ = false;
  std::atomic<bool> lost_ = false;
  std::atomic<bool> rotating_ = false;
  std::atomic<bool> leaving_ = false;
  std::atomic<double> elapsed_ = 0;
  mutable std::mutex mutex_;
  std::string trouble_;
};

}  // namespace saddle::server

#endif  // SERVER_SESSIONS_RUNNER_H_
