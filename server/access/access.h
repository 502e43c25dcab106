// Who may reach the server, from the operator's files.
#ifndef SERVER_ACCESS_ACCESS_H_
#define SERVER_ACCESS_ACCESS_H_

#include <optional>
#include <string>

#include "server/access/tokens.h"

namespace saddle::server {

// Each is a flag of saddled.
struct AccessOptions {
  std::string tls_cert;
  std::string tls_key;
  std::string tls_client_ca;
  std::string token_file;
  bool insecure = false;
};

struct Access {
  // Refuses to go beyond loopback without TLS and authentication, unless
  // options.insecure.
  static absl::StatusOr<Access> Load(const AccessOptions& options,
                                     const std::string& listen);

  // PEM text; empty if not used.
  std::string certificate;
  std::string key;
  std::string client_roots;
  std::optional<Tokens> tokens;
};

// Whether HOST:PORT can be reached only from this machine.
bool IsLoopback(const std::string& address);

}  // namespace saddle::server

#endif  // SERVER_ACCESS_ACCESS_H_
