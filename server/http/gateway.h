// The API and the page over HTTP, for `saddled --http-listen` and `saddle ui`.
//
// The gateway turns each request into a gRPC call, by the service's
// descriptors. So a new method needs no code here, and every rule of the gRPC
// port holds for it.
#ifndef SERVER_HTTP_GATEWAY_H_
#define SERVER_HTTP_GATEWAY_H_

#include <functional>
#include <map>
#include <memory>
#include <string>

#include "absl/status/statusor.h"
#include "server/base/resources.h"
#include "server/http/port.h"

namespace grpc {
class Channel;
}

namespace saddle::server {

// What an HTTP client has shown, before its request's body is read.
struct HttpClient {
  std::string authorization;   // This is the header of that name.
  std::string certified_name;  // It is empty without a client certificate.
  std::string address;
};

// Whose call it is, and the gRPC metadata that proves it.
struct CallCredentials {
  std::string caller;
  std::map<std::string, std::string> metadata;
};

struct GatewayOptions {
  const char* flag;  // Errors about the address name this flag.
  std::string address;
  const LiveAccess* access = nullptr;  // It gives the TLS, if there is any.
  double idle_seconds = 120;
  // Whether every call needs a token from its client. If not, the gateway
  // refuses what other sites' pages send.
  bool needs_tokens = false;
  std::function<absl::StatusOr<CallCredentials>(const HttpClient&)>
      authenticate;
  std::shared_ptr<grpc::Channel> channel;
  // Requests and responses are charged to these, which must outlive the port.
  Resources* resources;
};

// Serves until the port is destroyed.
absl::StatusOr<std::unique_ptr<HttpPort>> OpenGateway(GatewayOptions options);

}  // namespace saddle::server

#endif  // SERVER_HTTP_GATEWAY_H_
