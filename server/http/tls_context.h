// OpenSSL's settings for the HTTP port, from the same files as gRPC's.
#ifndef SERVER_HTTP_TLS_CONTEXT_H_
#define SERVER_HTTP_TLS_CONTEXT_H_

#include <openssl/ssl.h>

#include <memory>
#include <string>

#include "server/access/tls.h"

namespace saddle::server {

using TlsContext = std::shared_ptr<SSL_CTX>;

// Returns null if OpenSSL refuses the files.
TlsContext NewTlsContext(const Tls& tls);

// Returns the common name in the certificate that the client has proved, or
// else its one URI. It is empty if there is neither.
std::string ClientNameOf(const SSL& session);

}  // namespace saddle::server

#endif  // SERVER_HTTP_TLS_CONTEXT_H_
