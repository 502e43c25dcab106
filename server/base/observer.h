#ifndef SERVER_BASE_OBSERVER_H_
#define SERVER_BASE_OBSERVER_H_

#include <cstdint>
#include <string>

#include "absl/status/status.h"
#include "server/base/caller.h"

namespace saddle::server {

// Hears what happens, for logs and metrics. This base ignores it all.
// Thread-safe.
class Observer {
 public:
  virtual ~Observer() = default;

  // Something happened to a session, or to the server if `id` is empty.
  // `caller` and `detail` may hold users' text.
  virtual void Event(const char* /*event*/, const std::string& /*id*/,
                     const std::string& /*caller*/,
                     const std::string& /*detail*/) {}

  // Reports an event of a session that a call from `caller` has brought about.
  virtual void Requested(const char* event, const std::string& id,
                         const Caller& caller, const std::string& detail) {
    Event(event, id, caller.name, detail);
  }

  struct Ending {
    std::string id;
    std::string status;  // As in "STATUS_CONVERGED".
    std::string engine;
    double gap = 0;
    int64_t rounds = 0;
    double seconds = 0;
    std::string detail;
  };
  // Reports the event "finished", with the session's final figures.
  virtual void Finished(const std::string& caller, const Ending& ending) {
    Event("finished", ending.id, caller, ending.detail);
  }

  virtual void CallEnded(const std::string& /*method*/,
                         const absl::Status& /*status*/, double /*seconds*/) {}
  virtual void Committed(int64_t /*new_rounds*/, double /*seconds*/) {}
  // Is called about once a second, if the server has TLS.
  virtual void CertificateExpiresIn(double /*seconds*/) {}

  struct Load {
    int64_t queued = 0;
    int64_t running = 0;
    int64_t streams = 0;
    int64_t memory_mb = 0;
    bool store_ready = true;
    std::string trouble;  // Why the store is not ready, if it is not.
    int64_t memory_limit_mb = 0;
  };
  // Is called about once a second.
  virtual void Measured(const Load& /*load*/) {}
};

}  // namespace saddle::server

#endif  // SERVER_BASE_OBSERVER_H_
