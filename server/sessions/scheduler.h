#ifndef SERVER_SESSIONS_SCHEDULER_H_
#define SERVER_SESSIONS_SCHEDULER_H_

#include <condition_variable>
#include <list>
#include <memory>
#include <mutex>
#include <thread>

#include "server/base/task_pool.h"
#include "server/sessions/rotation.h"
#include "server/sessions/runner.h"

namespace saddle::server {

// Decides which sessions are in memory. A few for each worker run at once and
// share the cores. When more are waiting, one that has run much longer than
// they have goes back to the queue. Also renews leases and passes on signals.
// Thread-safe.
class Scheduler {
 public:
  explicit Scheduler(const Services& services);
  ~Scheduler() { Stop(); }

  // A slot and memory for one running session. They are freed when the last
  // copy of the pointer is destroyed.
  using ReservationPtr = std::shared_ptr<struct Reservation>;
  // Reserves room for a new session to start here at once. Returns null if it
  // should go through the queue instead. If it `must` start here, it may exceed
  // the limit on running sessions, but never that on their memory.
  ReservationPtr Reserve(const std::string& caller, int64_t memory_mb,
                         bool must);
  void Start(ReservationPtr reservation, Lease lease, HeadStart start);

  void OnChange(Change change);
  // Returns why a session that runs here cannot go on just now, or "" if it
  // can.
  std::string TroubleOf(const std::string& id) const;
  // Returns every running session to the queue, and takes no more.
  void Stop();

 private:
  friend struct Reservation;

  void Loop();
  void Renew();
  void ClaimWhileThereIsRoom();
  void Housekeep();
  void RotateFor(const Backlog& next, Room room);
  // Raises a reservation to `memory_mb` if there is room, and returns whether
  // it did.
  bool Grow(Reservation& reservation, const std::string& caller,
            int64_t memory_mb);
  // Makes a reservation without checking any limit. Requires `mutex_`.
  ReservationPtr Occupy(const std::string& caller, int64_t memory_mb);
  std::vector<std::shared_ptr<Runner>> Runners() const;

  Services services_;
  const int most_running_;
  mutable std::mutex mutex_;
  std::condition_variable changed_;
  std::list<std::shared_ptr<Runner>> runners_;
  // The number of reservations, and their total memory.
  int reservations_ = 0;
  int64_t reserved_mb_ = 0;
  // The memory that the next session in the queue needs. Reserve() leaves that
  // much free.
  int64_t awaited_mb_ = 0;
  bool queue_changed_ = true;
  bool signalled_ = false;
  bool stopping_ = false;
  double next_busy_claim_ = 0;
  TaskPool pool_;
  std::thread thread_;
};

}  // namespace saddle::server

#endif  // SERVER_SESSIONS_SCHEDULER_H_
