// gRPC's standard health service.
#ifndef SERVER_STANDARD_HEALTH_H_
#define SERVER_STANDARD_HEALTH_H_

#include <mutex>
#include <set>
#include <vector>

#include "server/api/call.h"

namespace saddle::server {

// The whole server and SolverService are serving while the server is ready. The
// service named "liveness" is always serving. Thread-safe.
class Health {
 public:
  // Returns the methods Check and Watch. This object must outlive their calls.
  std::vector<Method> Methods();

  void SetReady(bool ready);
  // Marks the server as never ready again, tells the watchers, and ends their
  // streams.
  void Shutdown();

 private:
  class Asker;

  // Runs `change` under the lock, and then sends each asker what is now due.
  template <class Change>
  void Update(Change change);

  std::mutex mutex_;  // Guards these, and the state of every Asker.
  bool ready_ = true;
  bool stopping_ = false;
  std::set<Asker*> askers_;
};

}  // namespace saddle::server

#endif  // SERVER_STANDARD_HEALTH_H_
