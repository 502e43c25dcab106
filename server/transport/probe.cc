#include "server/transport/probe.h"

#include <grpcpp/generic/generic_stub.h>
#include <grpcpp/grpcpp.h>

#include <future>

#include "common/api/unreachable.h"
#include "core/base/status.h"
#include "server/access/access.h"

namespace saddle::server {

absl::Status Probe(const std::string& address, const std::string& ca_file) {
  grpc::SslCredentialsOptions tls;
  ASSIGN_OR_RETURN(tls.pem_root_certs, ReadPem("--probe-ca", ca_file));
  grpc::ChannelArguments arguments;
  arguments.SetInt(GRPC_ARG_ENABLE_HTTP_PROXY, 0);
  grpc::GenericStub stub(grpc::CreateCustomChannel(
      address,
      ca_file.empty() ? grpc::InsecureChannelCredentials()
                      : grpc::SslCredentials(tls),
      arguments));
  grpc::ClientContext context;
  context.set_deadline(std::chrono::system_clock::now() +
                       std::chrono::seconds(3));
  // An empty HealthCheckRequest asks about the whole server.
  const grpc::Slice nothing;
  const grpc::ByteBuffer request(&nothing, 1);
  grpc::ByteBuffer response;
  const auto answered = std::make_shared<std::promise<grpc::Status>>();
  stub.UnaryCall(
      &context, "/grpc.health.v1.Health/Check", {}, &request, &response,
      [answered](const grpc::Status& status) { answered->set_value(status); });
  const grpc::Status status = answered->get_future().get();
  if (!status.ok())
    return Unreachable(address, !ca_file.empty(), status.error_message());
  constexpr std::string_view kServing = "\x08\x01";
  grpc::Slice bytes;
  if (response.DumpToSingleSlice(&bytes).ok() &&
      std::string(bytes.begin(), bytes.end()) == kServing)
    return absl::OkStatus();
  return absl::UnavailableError("the server at " + address +
                                " is not ready. Its log says why.");
}

}  // namespace saddle::server
