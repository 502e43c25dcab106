// Checks the TLS files before gRPC is given them. gRPC would not say what is
// wrong with one, and would serve a certificate that has expired.
#ifndef SERVER_ACCESS_TLS_H_
#define SERVER_ACCESS_TLS_H_

#include <string>

#include "absl/status/statusor.h"
#include "absl/time/time.h"

namespace saddle::server {

// A server's certificate chain and key, and the authorities that it trusts for
// clients. Each string is in PEM format.
struct Tls {
  // If there are `client_roots`, every client must show a certificate from one
  // of them.
  static absl::StatusOr<Tls> Parse(std::string chain, std::string key,
                                   std::string client_roots);
  absl::Status CheckNotExpired() const;

  std::string chain;
  std::string key;
  std::string client_roots;
  absl::Time expiry;  // When the chain's first certificate expires.
};

}  // namespace saddle::server

#endif  // SERVER_ACCESS_TLS_H_
