#include "server/server.h"

#include <grpcpp/ext/proto_server_reflection_plugin.h>
#include <grpcpp/health_check_service_interface.h>

#include <mutex>
#include <utility>

#include "core/base/status.h"
#include "server/transport/grpc_service.h"

namespace saddle::server {
namespace {

class GrpcServer : public Server {
 public:
  GrpcServer(const ServerOptions& options, std::unique_ptr<Store> store)
      : store_(std::move(store)),
        resources_(options.limits),
        services_{*store_, resources_,
                  options.observer != nullptr ? *options.observer : silent_},
        sessions_(services_),
        service_(services_, sessions_, [](const grpc::CallbackServerContext&) {
          return std::string();
        }) {}

  absl::Status Listen(const ServerOptions& options) {
    static std::once_flag once;
    std::call_once(once, [] {
      grpc::EnableDefaultHealthCheckService(true);
      grpc::reflection::InitProtoReflectionServerBuilderPlugin();
    });
    grpc::ServerBuilder builder;
    int port = 0;
    if (!options.listen.empty())
      builder.AddListeningPort(options.listen,
                               grpc::InsecureServerCredentials(), &port);
    builder.RegisterService(&service_);
    builder.SetMaxReceiveMessageSize(options.limits.max_message_mb << 20);
    // Otherwise a second server would silently share the port.
    builder.AddChannelArgument(GRPC_ARG_ALLOW_REUSEPORT, 0);
    builder.AddChannelArgument(GRPC_ARG_KEEPALIVE_TIME_MS, 60'000);
    builder.AddChannelArgument(GRPC_ARG_HTTP2_MAX_PINGS_WITHOUT_DATA, 0);
    builder.AddChannelArgument(
        GRPC_ARG_HTTP2_MIN_RECV_PING_INTERVAL_WITHOUT_DATA_MS, 5'000);
    server_ = builder.BuildAndStart();
    if (!server_) {
      return absl::UnavailableError(
          "cannot listen on " + options.listen +
          ". Check that it is HOST:PORT, and that nothing else uses the port.");
    }
    server_->GetHealthCheckService()->SetServingStatus(
        "saddle.v1.SolverService", true);
    address_ = absl::StrCat(options.listen.substr(0, options.listen.rfind(':')),
                            ":", port);
    return absl::OkStatus();
  }

  ~GrpcServer() override {
    if (server_) server_->GetHealthCheckService()->Shutdown();
    sessions_.Stop();
    if (server_)
      server_->Shutdown(std::chrono::system_clock::now() +
                        std::chrono::seconds(1));
  }

  std::string address() const override { return address_; }

  std::shared_ptr<grpc::Channel> Connect() override {
    grpc::ChannelArguments arguments;
    arguments.SetMaxReceiveMessageSize(-1);
    return server_->InProcessChannel(arguments);
  }

 private:
  Observer silent_;
  std::unique_ptr<Store> store_;
  Resources resources_;
  Services services_;
  Sessions sessions_;
  GrpcService service_;
  std::unique_ptr<grpc::Server> server_;
  std::string address_;
};

}  // namespace

absl::StatusOr<std::unique_ptr<Server>> Server::Start(
    const ServerOptions& options) {
  ASSIGN_OR_RETURN(auto store,
                   OpenStore(options.store, options.limits.lease_seconds));
  auto server = std::make_unique<GrpcServer>(options, std::move(store));
  RETURN_IF_ERROR(server->Listen(options));
  return server;
}

}  // namespace saddle::server
