#ifndef SERVER_SESSIONS_RUNNER_H_
#define SERVER_SESSIONS_RUNNER_H_

#include <atomic>
#include <memory>
#include <mutex>
#include <string>

#include "saddle/solver.h"
#include "server/base/observer.h"
#include "server/base/resources.h"
#include "server/sessions/hold.h"
#include "server/sessions/round_log.h"
#include "server/store/store.h"

namespace saddle::server {

// What the parts of the server share. It all outlives them.
struct Services {
  Store& store;
  Resources& resources;
  Observer& observer;
};

// What a session's creator has ready, so that its worker need not load it.
struct HeadStart {
  std::unique_ptr<Solver> solver;
  v1::Session session;
  bool iterates = false;
  std::shared_ptr<Hold> hold;  // May be null.
};

// Solves one claimed session until it finishes, goes back to the queue or is
// lost. Rounds reach the store, and so any stream, only together with the state
// that earned their bounds. A crash therefore takes back nothing a client saw.
class Runner {
 public:
  // A session is failed when this many workers in a row have died running it.
  static constexpr int kMaxCrashes = 5;

  Runner(const Services& services, Lease lease, HeadStart start);

  void Run();

  // These are for other threads.
  const Lease& lease() const { return lease_; }
  void Deliver(Signals signals);
  void Lose() { lost_ = true; }
  // Return the session to the queue: after this round, or at once.
  void Rotate() { rotating_ = true; }
  void HandOver() { leaving_ = true; }
  bool rotating() const { return rotating_; }
  // Workers that died running it, until it has made progress here.
  int crashes() const { return crashes_; }
  bool held() const { return hold_ && !hold_->released(); }
  double elapsed() const { return elapsed_; }
  // Why it cannot commit just now; empty if it can.
  std::string trouble() const;

 private:
  absl::Status Load();
  absl::Status Solve(Cores::Turn& turn);
  absl::Status Stopped() const;
  absl::Status Commit(v1::State state, Cores::Turn& turn,
                      const absl::Status& ending = {});
  absl::Status CommitUntilItHolds(const Progress& progress);
  void AwaitReader(Cores::Turn& turn);
  void Note(const char* event, const std::string& detail = "") const;

  Services services_;
  const Lease lease_;
  const std::shared_ptr<Hold> hold_;
  std::unique_ptr<Solver> solver_;
  v1::Session session_;
  RoundLog log_;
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
