#include "server/server.h"

#include <thread>
#include <utility>
#include <vector>

#include "core/base/status.h"
#include "server/base/clock.h"
#include "server/standard/reflection.h"
#include "server/transport/grpc_service.h"
#include "server/transport/readiness.h"
#include "server/transport/relay.h"

namespace saddle::server {
namespace {

// A server that is stopping looks this often whether its calls have ended.
constexpr double kDrainPollSeconds = 0.01;

// What both ports share. The intake measures requests, and GrpcService inflates
// them.
void SetCommonOptions(grpc::ServerBuilder& builder) {
  builder.SetMaxReceiveMessageSize(-1);
  builder.AddChannelArgument(GRPC_ARG_ENABLE_PER_MESSAGE_DECOMPRESSION, 0);
  // Otherwise a call that is not being read could send megabytes, and not 64
  // KB.
  builder.AddChannelArgument(GRPC_ARG_HTTP2_BDP_PROBE, 0);
}

// The token's name, or else the certificate's. With neither, all callers are
// one.
absl::StatusOr<std::string> CallerOf(const Access& access,
                                     const grpc::CallbackServerContext& context,
                                     const Origin& origin) {
  if (access.tokens) {
    const auto header = context.client_metadata().find("authorization");
    return access.tokens->Authenticate(
        header == context.client_metadata().end()
            ? std::string_view()
            : std::string_view(header->second.data(), header->second.size()));
  }
  if (!access.needs_certificate) return "";
  if (!origin.certificate_name.empty()) return origin.certificate_name;
  return absl::UnauthenticatedError(
      "the client certificate has no common name. Use one that has.");
}

class GrpcServer : public Server {
 public:
  GrpcServer(const ServerOptions& options, Access access,
             std::unique_ptr<Store> store)
      : access_(options.access, std::move(access)),
        readiness_(options.observer != nullptr ? *options.observer : silent_,
                   health_, store->Waiting().status()),
        store_(std::move(store)),
        resources_(options.limits),
        services_{*store_, resources_, readiness_},
        sessions_(services_, options.administrators),
        drain_seconds_(options.drain_seconds),
        intake_(resources_.memory),
        health_service_(services_, health_.Methods(), intake_, nullptr),
        service_(services_, AllMethods(), intake_,
                 [this](const grpc::CallbackServerContext& context,
                        const Origin& origin) {
                   return CallerOf(*access_.Get(), context, origin);
                 }) {}

  absl::Status Listen(const ServerOptions& options) {
    grpc::ServerBuilder builder;
    SetCommonOptions(builder);
    builder.AddChannelArgument(GRPC_ARG_KEEPALIVE_TIME_MS, 60'000);
    builder.AddChannelArgument(GRPC_ARG_HTTP2_MAX_PINGS_WITHOUT_DATA, 0);
    builder.AddChannelArgument(
        GRPC_ARG_HTTP2_MIN_RECV_PING_INTERVAL_WITHOUT_DATA_MS, 5'000);
    server_ = builder.RegisterCallbackGenericService(&service_).BuildAndStart();
    std::vector<Switchboard::Port> ports;
    if (!options.listen.empty()) {
      ASSIGN_OR_RETURN(auto listener,
                       Listener::Open("--listen", options.listen));
      address_ = listener->address();
      ports.push_back({std::move(listener),
                       [this](Descriptor client, const Line::Watch& watch) {
                         return NewRelay(std::move(client), watch,
                                         access_.Get()->tls.get(), *server_,
                                         intake_);
                       }});
    }
    if (!options.health_listen.empty()) {
      ASSIGN_OR_RETURN(auto listener, Listener::Open("--health-listen",
                                                     options.health_listen));
      grpc::ServerBuilder health;
      SetCommonOptions(health);
      health_server_ = health.RegisterCallbackGenericService(&health_service_)
                           .BuildAndStart();
      ports.push_back({std::move(listener),
                       [this](Descriptor client, const Line::Watch& watch) {
                         return NewRelay(std::move(client), watch,
                                         /*tls=*/nullptr, *health_server_,
                                         intake_);
                       }});
    }
    if (ports.empty()) return absl::OkStatus();
    ASSIGN_OR_RETURN(switchboard_, Switchboard::Start(std::move(ports)));
    return absl::OkStatus();
  }

  ~GrpcServer() override {
    const double cut_at = Now() + drain_seconds_;
    health_.Shutdown();
    service_.RefuseNewCalls();
    sessions_.Stop();
    while (resources_.calls.used() + resources_.oracle_solves.used() > 0 &&
           Now() < cut_at)
      std::this_thread::sleep_for(Duration(kDrainPollSeconds));
    service_.CutCalls();
    if (switchboard_) switchboard_->StopAccepting();
    const auto deadline =
        std::chrono::system_clock::now() + std::chrono::seconds(1);
    if (server_) server_->Shutdown(deadline);
    if (health_server_) health_server_->Shutdown(deadline);
  }

  std::string address() const override { return address_; }
  absl::Status ReloadAccess() override { return access_.Reload(); }

  std::shared_ptr<grpc::Channel> Connect() override {
    grpc::ChannelArguments arguments;
    arguments.SetMaxReceiveMessageSize(-1);
    return server_->InProcessChannel(arguments);
  }

 private:
  std::vector<Method> AllMethods() {
    std::vector<Method> all = Methods(services_, sessions_);
    for (const auto& more : {health_.Methods(), ReflectionMethods()})
      all.insert(all.end(), more.begin(), more.end());
    return all;
  }

  LiveAccess access_;
  Observer silent_;
  Health health_;
  Readiness readiness_;
  std::unique_ptr<Store> store_;
  Resources resources_;
  Services services_;
  Sessions sessions_;
  const double drain_seconds_;
  Intake intake_;
  GrpcService health_service_;
  GrpcService service_;
  std::unique_ptr<grpc::Server> server_;
  std::unique_ptr<grpc::Server> health_server_;
  std::unique_ptr<Switchboard> switchboard_;
  std::string address_;
};

}  // namespace

absl::StatusOr<std::unique_ptr<Server>> Server::Start(
    const ServerOptions& options) {
  if (!options.administrators.empty() && options.access.token_file.empty() &&
      options.access.tls_client_ca.empty()) {
    return Invalid("--admin is ", options.administrators.front(),
                   ", but callers have no names here. Give --token-file or "
                   "--tls-client-ca.");
  }
  ASSIGN_OR_RETURN(Access access, Access::Load(options.access, options.listen));
  ASSIGN_OR_RETURN(auto store,
                   OpenStore(options.store, options.limits.lease_seconds));
  auto server = std::make_unique<GrpcServer>(options, std::move(access),
                                             std::move(store));
  RETURN_IF_ERROR(server->Listen(options));
  return server;
}

}  // namespace saddle::server
