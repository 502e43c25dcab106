#include "server/standard/health.h"

#include <functional>
#include <utility>

#include "grpc/health/v1/health.pb.h"

namespace saddle::server {

using grpc::health::v1::HealthCheckRequest;
using grpc::health::v1::HealthCheckResponse;

// A call of Check or Watch.
class Health::Asker : public Handler {
 public:
  Asker(Health& health, Call& call, bool watches)
      : health_(health), call_(call), watches_(watches) {}
  ~Asker() override {
    const std::lock_guard lock(health_.mutex_);
    health_.askers_.erase(this);
  }

  void OnRead(std::optional<std::string> message) override {
    HealthCheckRequest request;
    if (!message || !request.ParseFromString(*message)) {
      call_.Finish(absl::InvalidArgumentError("send a HealthCheckRequest."));
      return;
    }
    Advance([&] {
      service_ = request.service();
      busy_ = false;
      health_.askers_.insert(this);
    });
  }
  void OnWritten(bool ok) override {
    Advance([&] {
      busy_ = false;
      gone_ = gone_ || !ok;
    });
  }
  void OnCancelled() override {
    Advance([&] { gone_ = true; });
  }

  // Returns what to do with the call next. Call this under the lock, and run
  // the result after the lock is released. Until then `busy_` keeps the call
  // alive.
  std::function<void()> Next() {
    if (busy_) return nullptr;
    const HealthCheckResponse::ServingStatus status = Status();
    if (!gone_ && sent_ == status && !health_.stopping_) return nullptr;
    busy_ = true;
    if (gone_ || sent_ == status)
      return [this] {
        call_.Finish(absl::UnavailableError("the stream has ended"));
      };
    if (!watches_ && status == HealthCheckResponse::SERVICE_UNKNOWN)
      return [this] {
        call_.Finish(absl::NotFoundError("there is no such service"));
      };
    sent_ = status;
    HealthCheckResponse response;
    response.set_status(status);
    return [this, bytes = response.SerializeAsString()] {
      watches_ ? call_.Write(bytes) : call_.WriteAndFinish(bytes);
    };
  }

 private:
  template <class Change>
  void Advance(Change change) {
    std::unique_lock lock(health_.mutex_);
    change();
    const std::function<void()> next = Next();
    lock.unlock();
    if (next) next();
  }

  HealthCheckResponse::ServingStatus Status() const {
    const bool liveness = service_ == "liveness";
    if (!liveness && !service_.empty() && service_ != Method().service)
      return HealthCheckResponse::SERVICE_UNKNOWN;
    return liveness || (health_.ready_ && !health_.stopping_)
               ? HealthCheckResponse::SERVING
               : HealthCheckResponse::NOT_SERVING;
  }

  Health& health_;
  Call& call_;
  bool watches_;
  std::string service_;
  bool busy_ = true;  // A read or a write is pending, or the call has ended.
  bool gone_ = false;
  std::optional<HealthCheckResponse::ServingStatus> sent_;
};

std::vector<Method> Health::Methods() {
  std::vector<Method> methods;
  for (const bool watches : {false, true}) {
    methods.push_back({.name = watches ? "Watch" : "Check",
                       .streams = watches,
                       .start =
                           [this, watches](Call& call) {
                             return std::make_unique<Asker>(*this, call,
                                                            watches);
                           },
                       .service = "grpc.health.v1.Health",
                       .open = true});
  }
  return methods;
}

template <class Change>
void Health::Update(Change change) {
  std::vector<std::function<void()>> due;
  {
    const std::lock_guard lock(mutex_);
    change();
    for (Asker* asker : askers_) due.push_back(asker->Next());
  }
  for (const std::function<void()>& action : due) {
    if (action) action();
  }
}

void Health::SetReady(bool ready) {
  Update([&] { ready_ = ready; });
}

void Health::Shutdown() {
  Update([&] { stopping_ = true; });
}

}  // namespace saddle::server
