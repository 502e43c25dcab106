#ifndef SERVER_TRANSPORT_READINESS_H_
#define SERVER_TRANSPORT_READINESS_H_

#include <grpcpp/health_check_service_interface.h>

#include <mutex>
#include <vector>

#include "server/base/observer.h"

namespace saddle::server {

// Keeps the health services in step with the store, and passes all that it
// hears on to another observer. The service named "liveness" stays up
// regardless.
class Readiness : public Observer {
 public:
  Readiness(Observer& next, const absl::Status& store) : next_(next) {
    Update(store.ok(), std::string(store.message()));
  }

  // `health` must live until Shutdown().
  void Add(grpc::HealthCheckServiceInterface& health) {
    const std::lock_guard lock(mutex_);
    services_.push_back(&health);
    health.SetServingStatus("liveness", true);
    Publish();
  }

  void Shutdown() {
    const std::lock_guard lock(mutex_);
    for (auto* health : services_) health->Shutdown();
    services_.clear();
  }

  void Event(const char* event, const std::string& id,
             const std::string& caller, const std::string& detail) override {
    next_.Event(event, id, caller, detail);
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
    if (ready_ == ready) return;
    ready_ = ready;
    next_.Event(ready ? "store_back" : "store_away", "", "", trouble);
    Publish();
  }

  void Publish() {
    for (auto* health : services_) {
      for (const char* name : {"", "saddle.v1.SolverService"})
        health->SetServingStatus(name, ready_);
    }
  }

  Observer& next_;
  std::mutex mutex_;
  std::vector<grpc::HealthCheckServiceInterface*> services_;
  bool ready_ = true;
};

}  // namespace saddle::server

#endif  // SERVER_TRANSPORT_READINESS_H_
