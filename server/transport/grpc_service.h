#ifndef SERVER_TRANSPORT_GRPC_SERVICE_H_
#define SERVER_TRANSPORT_GRPC_SERVICE_H_

#include <grpcpp/generic/async_generic_service.h>
#include <grpcpp/grpcpp.h>

#include <atomic>
#include <functional>
#include <list>
#include <map>
#include <memory>
#include <mutex>
#include <set>
#include <string>
#include <vector>

#include "server/api/api.h"
#include "server/base/caller.h"
#include "server/base/task_pool.h"

namespace saddle::server {

// Names the caller, or refuses the call.
using Authenticator =
    std::function<absl::StatusOr<Caller>(const grpc::CallbackServerContext&)>;

// Serves methods as two-way streams of bytes. On the wire a unary call is a
// stream of one message, and taking it as one is what lets the server refuse a
// caller before reading a request.
class GrpcService : public grpc::CallbackGenericService {
 public:
  GrpcService(const Services& services, const std::vector<Method>& methods,
              Authenticator authenticate);

  grpc::ServerGenericBidiReactor* CreateReactor(
      grpc::GenericCallbackServerContext* context) override;

  // The two steps of stopping. Both give the reason STOPPING, and neither
  // touches a method that needs no token.
  void RefuseNewCalls() { stopping_ = true; }
  void CutCalls();

  // Logs at most one refusal a second, with the number that went unlogged.
  void NoteRefusedCaller(const std::string& peer, const absl::Status& why);

 private:
  class Reactor;

  // Keeps track of the reads that need no token, and ends the oldest if there
  // are too many.
  void BeginOpenRead(const std::shared_ptr<Reactor>& reactor);
  void EndOpenRead(const std::shared_ptr<Reactor>& reactor);

  Services services_;
  Authenticator authenticate_;
  std::map<std::string, Method> methods_;  // By path.
  std::atomic<double> next_refusal_note_ = 0;
  std::atomic<int64_t> unnoted_refusals_ = 0;
  std::atomic<bool> stopping_ = false;
  std::mutex calls_mutex_;
  std::set<std::shared_ptr<Reactor>>
      calls_;  // Those that CutCalls() would end.
  std::mutex open_reads_mutex_;
  std::list<std::shared_ptr<Reactor>> open_reads_;  // Oldest first.
  TaskPool pool_;
};

}  // namespace saddle::server

#endif  // SERVER_TRANSPORT_GRPC_SERVICE_H_
