// Stands between a client and gRPC, so that the intake sees each call's bytes.
// It must therefore do the TLS itself. gRPC gets the plain text, through a pair
// of sockets.
#ifndef SERVER_TRANSPORT_RELAY_H_
#define SERVER_TRANSPORT_RELAY_H_

#include <openssl/types.h>

#include <memory>

#include "server/transport/intake.h"
#include "server/transport/switchboard.h"

namespace grpc {
class Server;
}

namespace saddle::server {

// `tls` is null for plain text. The server and the intake must outlive the
// line.
std::unique_ptr<Line> NewRelay(Descriptor client, const Line::Watch& watch,
                               SSL_CTX* tls, grpc::Server& server,
                               Intake& intake);

}  // namespace saddle::server

#endif  // SERVER_TRANSPORT_RELAY_H_
