#include "server/transport/credentials.h"

#include <grpc/grpc.h>
#include <grpc/grpc_security.h>

#include <mutex>
#include <utility>

namespace saddle::server {
namespace {

// gRPC's C++ interface has no way to replace certificates on request, but its C
// interface has.
class LiveCredentials : public grpc::ServerCredentials {
 public:
  explicit LiveCredentials(const LiveAccess& access) : access_(access) {}

  void SetAuthMetadataProcessor(
      const std::shared_ptr<grpc::AuthMetadataProcessor>& /*processor*/)
      override {}

 private:
  int AddPortToServer(const std::string& address,
                      grpc_server* server) override {
    grpc_server_credentials* credentials =
        grpc_ssl_server_credentials_create_with_options(
            grpc_ssl_server_credentials_create_options_using_config_fetcher(
                access_.Get()->client_roots.empty()
                    ? GRPC_SSL_DONT_REQUEST_CLIENT_CERTIFICATE
                    : GRPC_SSL_REQUEST_AND_REQUIRE_CLIENT_CERTIFICATE_AND_VERIFY,
                Fetch, this));
    const int port =
        grpc_server_add_http2_port(server, address.c_str(), credentials);
    grpc_server_credentials_release(credentials);
    return port;
  }

  // gRPC calls this before each handshake.
  static grpc_ssl_certificate_config_reload_status Fetch(
      void* self, grpc_ssl_server_certificate_config** config) {
    auto& credentials = *static_cast<LiveCredentials*>(self);
    const std::lock_guard lock(credentials.mutex_);
    const std::shared_ptr<const Access> access = credentials.access_.Get();
    if (std::exchange(credentials.given_, access) == access)
      return GRPC_SSL_CERTIFICATE_CONFIG_RELOAD_UNCHANGED;
    const grpc_ssl_pem_key_cert_pair pair{access->key.c_str(),
                                          access->certificate.c_str()};
    // gRPC insists on roots here, even if it will ask no client for a
    // certificate.
    const std::string& roots = access->client_roots.empty()
                                   ? access->certificate
                                   : access->client_roots;
    *config =
        grpc_ssl_server_certificate_config_create(roots.c_str(), &pair, 1);
    return GRPC_SSL_CERTIFICATE_CONFIG_RELOAD_NEW;
  }

  const LiveAccess& access_;
  std::mutex mutex_;
  std::shared_ptr<const Access> given_;
};

}  // namespace

std::shared_ptr<grpc::ServerCredentials> CredentialsOf(
    const LiveAccess& access) {
  if (access.Get()->certificate.empty())
    return grpc::InsecureServerCredentials();
  return std::make_shared<LiveCredentials>(access);
}

}  // namespace saddle::server
