// The server's side of TLS, through OpenSSL.
#ifndef SERVER_ACCESS_TLS_H_
#define SERVER_ACCESS_TLS_H_

#include <openssl/types.h>

#include <memory>
#include <string>

#include "absl/status/statusor.h"

namespace saddle::server {

// Each argument is PEM text. If there are `client_roots`, every client must
// show a certificate from one of them.
absl::StatusOr<std::shared_ptr<SSL_CTX>> NewTlsContext(
    const std::string& chain, const std::string& key,
    const std::string& client_roots);

// The common name in the client's certificate, or empty if there is none.
std::string ClientName(const SSL& connection);

}  // namespace saddle::server

#endif  // SERVER_ACCESS_TLS_H_
