#ifndef SERVER_TRANSPORT_READINESS_H_
#define SERVER_TRANSPORT_READINESS_H_

#include <mutex>
#include <string>
#include <utility>

#include "server/base/observer.h"
#include "server/base/private_cause.h"
#include "server/standard/health.h"

namespace saddle::server {

// Keeps the health service in step with the store, and passes all that it
// hears on to another observer.
class Readiness : public Observer {
 public:
  Readiness(Observer& next, Health& health, const absl::Status& store)
      : next_(next), health_(health) {
    Update(store.ok(), ForOperator(store));
  }

  void Event(const char* event, const std::string& id,
             const std::string& caller, const std::string& detail) override {
    next_.Event(event, id, caller, detail);
  }
  void Requested(const char* event, const std::string& id, const Caller& caller,
                 const std::string& detail) override {
    next_.Requested(event, id, caller, detail);
  }
  void Finished(const std::string& caller, const Ending& ending) override {
    next_.Finished(caller, ending);
  }
  void CallEnded(const std::string& method, const absl::Status& status,
                 double seconds) override {
    next_.CallEnded(method, status, seconds);
  }
  void Committed(int64_t new_rounds, double seconds) override {
    next_.Committed(new_rounds, seconds);
  }

  void Measured(const Load& load) override {
    next_.Measured(load);
    Update(load.store_ready, load.trouble);
  }

 private:
  void Update(bool ready, const std::string& trouble) {
    const std::lock_guard lock(mutex_);
    if (std::exchange(trouble_, trouble) == trouble) return;
    next_.Event(ready ? "store_back" : "store_away", "", "", trouble);
    health_.SetReady(ready);
  }

  Observer& next_;
  Health& health_;
  std::mutex mutex_;
  // The store's error that was logged last. Empty while all is well.
  std::string trouble_;
};

}  // namespace saddle::server

#endif  // SERVER_TRANSPORT_READINESS_H_
