#ifndef SERVER_TRANSPORT_CREDENTIALS_H_
#define SERVER_TRANSPORT_CREDENTIALS_H_

#include <grpcpp/security/server_credentials.h>

#include <memory>

#include "server/access/access.h"

namespace saddle::server {

// Each new connection gets the certificates that `access` has then. Both must
// outlive the server.
std::shared_ptr<grpc::ServerCredentials> CredentialsOf(
    const LiveAccess& access);

}  // namespace saddle::server

#endif  // SERVER_TRANSPORT_CREDENTIALS_H_
