#ifndef SERVER_TRANSPORT_GRPC_SERVICE_H_
#define SERVER_TRANSPORT_GRPC_SERVICE_H_

#include <grpcpp/grpcpp.h>
#include <grpcpp/impl/service_type.h>

#include <functional>
#include <list>
#include <string>
#include <vector>

#include "server/api/api.h"
#include "server/base/task_pool.h"

namespace saddle::server {

// Names the caller, or refuses the call.
using Authenticator = std::function<absl::StatusOr<std::string>(
    const grpc::CallbackServerContext&)>;

// Serves the API's methods. On the wire a unary call is a stream of one
// message, so each is registered as a two-way stream of bytes. That is what
// lets the server refuse a caller before reading a request.
class GrpcService : public grpc::Service {
 public:
  GrpcService(const Services& services, Sessions& sessions,
              Authenticator authenticate);

 private:
  class Reactor;

  Services services_;
  Authenticator authenticate_;
  std::vector<Method> methods_;
  std::list<std::string> paths_;
  TaskPool pool_;
};

}  // namespace saddle::server

#endif  // SERVER_TRANSPORT_GRPC_SERVICE_H_
