#include "server/transport/ports.h"

#include <grpc/grpc.h>
#include <grpc/grpc_security.h>
#include <grpcpp/resource_quota.h>

#include <algorithm>
#include <mutex>
#include <type_traits>
#include <utility>

#include "absl/strings/str_replace.h"
#include "common/api/addresses.h"
#include "core/base/status.h"
#include "server/transport/listener.h"

namespace saddle::server {
namespace {

// gRPC's clients give up on a new connection after the same time.
constexpr int kHandshakeMs = 20'000;
// How often the server asks whether a silent client is still there.
constexpr int kKeepaliveMs = 60'000;
// A client that keeps pinging faster is thrown off. Ours ping every 10 s.
constexpr int kLeastPingIntervalMs = 1'000;

// TLS with the files that are in force when a client connects. gRPC's own file
// watcher would take up a broken or expired certificate, and only its C API can
// ask us for one. This is a template because the base's constructor differs
// between versions of gRPC.
template <class Base = grpc::ServerCredentials>
class LiveCredentials : public Base {
 public:
  explicit LiveCredentials(
      const LiveAccess& access) requires std::is_abstract_v<Base>
      : access_(access) {}
  explicit LiveCredentials(const LiveAccess& access) requires(
      !std::is_abstract_v<Base>)
      : Base(nullptr), access_(access) {}

  // GrpcService authenticates the calls.
  void SetAuthMetadataProcessor(
      const std::shared_ptr<grpc::AuthMetadataProcessor>& /*unused*/) override {
  }

 private:
  int AddPortToServer(const std::string& address,
                      grpc_server* server) override {
    grpc_server_credentials* credentials =
        grpc_ssl_server_credentials_create_with_options(
            grpc_ssl_server_credentials_create_options_using_config_fetcher(
                access_.Get()->needs_certificate()
                    ? GRPC_SSL_REQUEST_AND_REQUIRE_CLIENT_CERTIFICATE_AND_VERIFY
                    : GRPC_SSL_DONT_REQUEST_CLIENT_CERTIFICATE,
                Fetch, this));
    const int port =
        grpc_server_add_http2_port(server, address.c_str(), credentials);
    grpc_server_credentials_release(credentials);
    return port;
  }

  // gRPC calls this at the start, and before each handshake.
  static grpc_ssl_certificate_config_reload_status Fetch(
      void* data, grpc_ssl_server_certificate_config** config) {
    auto& self = *static_cast<LiveCredentials*>(data);
    const std::lock_guard lock(self.mutex_);
    const std::shared_ptr<const Access> now = self.access_.Get();
    if (std::exchange(self.given_, now) == now || !now->tls)
      return GRPC_SSL_CERTIFICATE_CONFIG_RELOAD_UNCHANGED;
    const Tls& tls = *now->tls;
    const grpc_ssl_pem_key_cert_pair pair{tls.key.c_str(), tls.chain.c_str()};
    // gRPC aborts without roots, even where it asks no client for a certificate
    // and so never uses them.
    const std::string& roots =
        now->needs_certificate() ? tls.client_roots : tls.chain;
    *config =
        grpc_ssl_server_certificate_config_create(roots.c_str(), &pair, 1);
    return GRPC_SSL_CERTIFICATE_CONFIG_RELOAD_NEW;
  }

  const LiveAccess& access_;
  std::mutex mutex_;
  std::shared_ptr<const Access> given_;  // What gRPC has now.
};

void SetLimits(const PortOptions& options, grpc::ServerBuilder& builder) {
  // GrpcService measures and inflates requests, so that a refusal has a reason.
  builder.SetMaxReceiveMessageSize(-1);
  builder.AddChannelArgument(GRPC_ARG_ENABLE_PER_MESSAGE_DECOMPRESSION, 0);
  builder.SetResourceQuota(
      grpc::ResourceQuota().Resize(options.buffers_mb << 20));
  // Otherwise a second server would silently share the port.
  builder.AddChannelArgument(GRPC_ARG_ALLOW_REUSEPORT, 0);
  const int idle_ms = static_cast<int>(options.idle_seconds * 1000);
  builder.AddChannelArgument(GRPC_ARG_MAX_CONNECTION_IDLE_MS, idle_ms);
  builder.AddChannelArgument(GRPC_ARG_SERVER_HANDSHAKE_TIMEOUT_MS,
                             std::min(idle_ms, kHandshakeMs));
  builder.AddChannelArgument(GRPC_ARG_KEEPALIVE_TIME_MS, kKeepaliveMs);
  builder.AddChannelArgument(GRPC_ARG_KEEPALIVE_PERMIT_WITHOUT_CALLS, 1);
  builder.AddChannelArgument(GRPC_ARG_HTTP2_MAX_PINGS_WITHOUT_DATA, 0);
  builder.AddChannelArgument(
      GRPC_ARG_HTTP2_MIN_RECV_PING_INTERVAL_WITHOUT_DATA_MS,
      kLeastPingIntervalMs);
}

// Binds the address for a moment, and returns it in full. gRPC would not say
// why it cannot listen, and would take a Unix socket from a live server.
absl::StatusOr<std::string> TryAddress(const PortOptions& options) {
  ASSIGN_OR_RETURN(const auto trial,
                   Listener::Open(options.flag, options.address));
  return trial->address();
}

}  // namespace

absl::StatusOr<GrpcPort> GrpcPort::Open(const PortOptions& options,
                                        grpc::CallbackGenericService& service) {
  GrpcPort port;
  grpc::ServerBuilder builder;
  SetLimits(options, builder);
  int number = 0;
  if (!options.address.empty()) {
    ASSIGN_OR_RETURN(port.address, TryAddress(options));
    if (options.access != nullptr && options.access->Get()->tls)
      port.credentials = std::make_shared<LiveCredentials<>>(*options.access);
    else
      port.credentials = grpc::InsecureServerCredentials();
    builder.AddListeningPort(options.address, port.credentials, &number);
  }
  port.server =
      builder.RegisterCallbackGenericService(&service).BuildAndStart();
  if (!port.server) {
    return absl::UnavailableError(absl::StrCat(
        "gRPC cannot listen on ", options.address, ". Check ", options.flag,
        ", and that no TLS file has a signature that is too weak."));
  }
  if (!port.address.empty() && !IsUnixAddress(port.address)) {
    port.address.erase(port.address.rfind(':') + 1);
    absl::StrAppend(&port.address, number);
  }
  return port;
}

std::string CertifiedName(const grpc::CallbackServerContext& context) {
  if (const auto proven = context.auth_context()) {
    for (const char* property :
         {GRPC_X509_CN_PROPERTY_NAME, GRPC_PEER_URI_PROPERTY_NAME}) {
      const auto names = proven->FindPropertyValues(property);
      if (names.size() == 1 && !names[0].empty())
        return std::string(names[0].begin(), names[0].end());
    }
  }
  return "";
}

std::string PeerOf(const grpc::CallbackServerContext& context) {
  const std::string peer = context.peer();
  if (peer.starts_with("unix")) return "unix";
  return absl::StrReplaceAll(
      peer, {{"ipv4:", ""}, {"ipv6:", ""}, {"%5B", "["}, {"%5D", "]"}});
}

}  // namespace saddle::server
