// gRPC's listening ports, with their TLS and their limits.
#ifndef SERVER_TRANSPORT_PORTS_H_
#define SERVER_TRANSPORT_PORTS_H_

#include <grpcpp/generic/async_generic_service.h>
#include <grpcpp/grpcpp.h>

#include <cstdint>
#include <memory>
#include <string>

#include "absl/status/statusor.h"
#include "server/access/access.h"

namespace saddle::server {

struct PortOptions {
  const char* flag;     // The flag that errors should name.
  std::string address;  // Empty for calls from within this process alone.
  // Null for plain text. It must outlive the port.
  const LiveAccess* access = nullptr;
  // What gRPC may hold for all connections together. Past it, gRPC resets
  // streams.
  int64_t buffers_mb = 0;
  // How long a connection with no call is kept.
  double idle_seconds = 0;
};

struct GrpcPort {
  static absl::StatusOr<GrpcPort> Open(const PortOptions& options,
                                       grpc::CallbackGenericService& service);

  std::string address;  // The address, with the port that was picked.
  std::shared_ptr<grpc::ServerCredentials> credentials;
  std::unique_ptr<grpc::Server> server;
};

// Returns the common name in the client's certificate, or else its one URI.
// It is empty if there is neither.
std::string CertifiedName(const grpc::CallbackServerContext& context);

// Returns the client's address, for the log. It must not be used to grant
// access.
std::string PeerOf(const grpc::CallbackServerContext& context);

}  // namespace saddle::server

#endif  // SERVER_TRANSPORT_PORTS_H_
