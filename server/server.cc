#include "server/server.h"

#include <functional>
#include <optional>
#include <thread>
#include <utility>
#include <vector>

#include "core/base/status.h"
#include "server/access/vouching.h"
#include "server/base/clock.h"
#include "server/base/process.h"
#include "server/http/gateway.h"
#include "server/standard/reflection.h"
#include "server/transport/grpc_service.h"
#include "server/transport/ports.h"
#include "server/transport/readiness.h"

namespace saddle::server {
namespace {

// A server that is stopping checks this often whether its calls have ended.
constexpr double kDrainPollSeconds = 0.01;

// gRPC holds a request whole before it shows us any of it. Its buffers have
// room for two of the largest, and this much for all the small ones.
constexpr int64_t kSpareBuffersMb = 64;
// The health port's requests have a few bytes each.
constexpr int64_t kHealthBuffersMb = 16;

class GrpcServer : public Server {
 public:
  GrpcServer(const ServerOptions& options, Access access,
             std::unique_ptr<Store> store)
      : access_(options.access, std::move(access),
                options.observer != nullptr ? *options.observer : silent_),
        readiness_(options.observer != nullptr ? *options.observer : silent_,
                   health_, store->Waiting().status()),
        store_(std::move(store)),
        resources_(options.limits),
        services_{*store_, resources_, readiness_},
        sessions_(services_, options.administrators),
        drain_seconds_(options.drain_seconds),
        health_service_(services_, health_.Methods(), nullptr),
        service_(services_, AllMethods(),
                 [this](const grpc::CallbackServerContext& context) {
                   return CallerOf(context);
                 }) {}

  absl::Status Listen(const ServerOptions& options) {
    const PortOptions calls{
        .flag = "--listen",
        .address = options.listen,
        .access = &access_,
        .buffers_mb =
            2 * int64_t{options.limits.max_message_mb} + kSpareBuffersMb,
        .idle_seconds = options.max_idle_seconds};
    ASSIGN_OR_RETURN(port_, GrpcPort::Open(calls, service_));
    if (!options.http_listen.empty()) {
      ASSIGN_OR_RETURN(
          http_port_,
          OpenGateway(
              {.flag = "--http-listen",
               .address = options.http_listen,
               .access = &access_,
               .idle_seconds = options.max_idle_seconds,
               .needs_tokens = access_.Get()->tokens.has_value(),
               .authenticate = std::bind_front(&GrpcServer::VouchFor, this),
               .channel = Connect(),
               .resources = &resources_}));
    }
    if (options.health_listen.empty()) return absl::OkStatus();
    const PortOptions health{.flag = "--health-listen",
                             .address = options.health_listen,
                             .buffers_mb = kHealthBuffersMb,
                             .idle_seconds = options.max_idle_seconds};
    ASSIGN_OR_RETURN(health_port_, GrpcPort::Open(health, health_service_));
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
    http_port_.reset();
    const auto deadline =
        std::chrono::system_clock::now() + std::chrono::seconds(1);
    if (port_.server) port_.server->Shutdown(deadline);
    if (health_port_.server) health_port_.server->Shutdown(deadline);
  }

  std::string address() const override { return port_.address; }
  std::string http_address() const override {
    return http_port_ ? http_port_->address() : "";
  }
  void ReloadAccess() override { access_.Reload(); }

  std::shared_ptr<grpc::Channel> Connect() override {
    grpc::ChannelArguments arguments;
    arguments.SetMaxReceiveMessageSize(-1);
    return port_.server->InProcessChannel(arguments);
  }

 private:
  // A call from within this process is checked like any other, unless the HTTP
  // gateway has checked its client already.
  absl::StatusOr<Caller> CallerOf(
      const grpc::CallbackServerContext& context) const {
    const auto value_of = [&](const char* key) {
      const auto found = context.client_metadata().find(key);
      return found == context.client_metadata().end()
                 ? std::string()
                 : std::string(found->second.data(), found->second.size());
    };
    if (std::optional<Caller> vouched = voucher_.CallerIn(value_of))
      return *std::move(vouched);
    const std::shared_ptr<const Access> access = access_.Get();
    ASSIGN_OR_RETURN(
        std::string name,
        access->Authenticate(
            value_of("authorization"),
            access->needs_certificate() ? CertifiedName(context) : ""));
    return Caller{std::move(name), PeerOf(context)};
  }

  absl::StatusOr<CallCredentials> VouchFor(const HttpClient& client) {
    const absl::StatusOr<std::string> name = access_.Get()->Authenticate(
        client.authorization, client.certified_name);
    if (name.ok())
      return CallCredentials{*name,
                             voucher_.MetadataFor({*name, client.address})};
    service_.NoteRefusedCaller(client.address, name.status());
    return name.status();
  }

  std::vector<Method> AllMethods() {
    std::vector<Method> all = Methods(services_, sessions_);
    for (const auto& more : {health_.Methods(), ReflectionMethods()})
      all.insert(all.end(), more.begin(), more.end());
    return all;
  }

  Observer silent_;
  LiveAccess access_;
  Voucher voucher_;
  Health health_;
  Readiness readiness_;
  std::unique_ptr<Store> store_;
  Resources resources_;
  Services services_;
  Sessions sessions_;
  const double drain_seconds_;
  GrpcService health_service_;
  GrpcService service_;
  GrpcPort port_;
  GrpcPort health_port_;
  std::unique_ptr<HttpPort> http_port_;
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
  if (!HasRoomForThreads()) {
    return absl::ResourceExhaustedError(
        "there is too little memory for the server's threads. Raise this "
        "process's limits (see ulimit -a).");
  }
  ASSIGN_OR_RETURN(Access access, Access::Load(options.access));
  RETURN_IF_ERROR(CheckExposure(options.access, "--listen", options.listen));
  RETURN_IF_ERROR(
      CheckExposure(options.access, "--http-listen", options.http_listen));
  if (access.tls) RETURN_IF_ERROR(access.tls->CheckNotExpired());
  ASSIGN_OR_RETURN(auto store,
                   OpenStore(options.store, options.limits.lease_seconds));
  auto server = std::make_unique<GrpcServer>(options, std::move(access),
                                             std::move(store));
  RETURN_IF_ERROR(server->Listen(options));
  return server;
}

}  // namespace saddle::server
