#include "server/transport/probe.h"

#include <grpcpp/generic/generic_stub.h>
#include <grpcpp/grpcpp.h>

#include <future>

namespace saddle::server {

bool IsServing(const std::string& address) {
  grpc::ChannelArguments arguments;
  arguments.SetInt(GRPC_ARG_ENABLE_HTTP_PROXY, 0);
  grpc::GenericStub stub(grpc::CreateCustomChannel(
      address, grpc::InsecureChannelCredentials(), arguments));
  grpc::ClientContext context;
  context.set_deadline(std::chrono::system_clock::now() +
                       std::chrono::seconds(3));
  // An empty HealthCheckRequest asks about the whole server.
  const grpc::Slice nothing;
  const grpc::ByteBuffer request(&nothing, 1);
  grpc::ByteBuffer response;
  const auto answered = std::make_shared<std::promise<bool>>();
  stub.UnaryCall(&context, "/grpc.health.v1.Health/Check", {}, &request,
                 &response, [answered](const grpc::Status& status) {
                   answered->set_value(status.ok());
                 });
  grpc::Slice bytes;
  if (!answered->get_future().get() || !response.DumpToSingleSlice(&bytes).ok())
    return false;
  return std::string(bytes.begin(), bytes.end()) ==
         "\x08\x01";  // status: SERVING
}

}  // namespace saddle::server
