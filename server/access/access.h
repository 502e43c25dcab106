// Who may reach the server, from the operator's files.
#ifndef SERVER_ACCESS_ACCESS_H_
#define SERVER_ACCESS_ACCESS_H_

#include <openssl/types.h>

#include <memory>
#include <mutex>
#include <optional>
#include <string>
#include <utility>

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
  // Refuses to go beyond this machine without TLS and authentication, unless
  // options.insecure.
  static absl::StatusOr<Access> Load(const AccessOptions& options,
                                     const std::string& listen);

  std::shared_ptr<SSL_CTX> tls;    // Null for plain text.
  bool needs_certificate = false;  // Of each client.
  std::optional<Tokens> tokens;
};

// The access in force, which can be read again from its files. Thread-safe.
class LiveAccess {
 public:
  LiveAccess(AccessOptions options, Access first)
      : options_(std::move(options)),
        now_(std::make_shared<const Access>(std::move(first))) {}

  std::shared_ptr<const Access> Get() const;
  // If any file is wrong, nothing changes.
  absl::Status Reload();

 private:
  const AccessOptions options_;
  mutable std::mutex mutex_;
  std::shared_ptr<const Access> now_;
};

// The text of a PEM file, or nothing if the path is empty. Errors name `flag`.
absl::StatusOr<std::string> ReadPem(const char* flag, const std::string& path);

}  // namespace saddle::server

#endif  // SERVER_ACCESS_ACCESS_H_
