#ifndef SERVER_HTTP_UPSTREAM_CALL_H_
#define SERVER_HTTP_UPSTREAM_CALL_H_

#include <grpcpp/generic/generic_stub.h>
#include <grpcpp/grpcpp.h>

#include <functional>
#include <map>
#include <memory>
#include <optional>
#include <string>

#include "absl/status/statusor.h"

namespace saddle::server {

// A gRPC call that the gateway makes for an HTTP client. It has one request and
// any number of responses, all serialised. Destroying it cancels it.
class UpstreamCall {
 public:
  struct Options {
    std::string path;  // It is "/SERVICE/METHOD".
    std::map<std::string, std::string> metadata;
    std::optional<int64_t> timeout_ms;
    // This is asked a few times a second while the call waits. Once it returns
    // true, the call is cancelled.
    std::function<bool()> is_abandoned;
  };

  UpstreamCall(const std::shared_ptr<grpc::Channel>& channel, Options options,
               std::string request);
  ~UpstreamCall();

  // Waits for the next response. Returns nothing once the call has ended well.
  // An error has the server's reason.
  absl::StatusOr<std::optional<std::string>> Next();

 private:
  // Waits for the one operation in progress, and returns whether it succeeded.
  bool Await();
  void Finish();

  std::function<bool()> is_abandoned_;
  grpc::ClientContext context_;
  grpc::CompletionQueue queue_;
  std::unique_ptr<grpc::GenericClientAsyncReaderWriter> stream_;
  std::optional<absl::Status> ending_;
};

}  // namespace saddle::server

#endif  // SERVER_HTTP_UPSTREAM_CALL_H_
