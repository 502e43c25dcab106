// Serves the API to one program, over a socket that it handed to this process.
// The Python package runs its own server this way. Nothing listens and there is
// no file, so no other user can reach it. It is not gRPC because gRPC's client
// library does not survive a fork.
//
// The link is a SOCK_SEQPACKET socket. For each call the program sends a packet
// with the method's name, and with one end of a new stream socket attached. On
// that socket, each frame is an 8-byte little-endian length and that many
// bytes. A request's frame is its Protobuf message. A response's frame is "M"
// and the message. The call ends with "E" and then the status's name, its
// reason and its text, with a line break between them. After an error comes one
// more, which is "D" and a google.rpc.Status. Closing the socket cancels the
// call.
#ifndef SERVER_TRANSPORT_PRIVATE_LINK_H_
#define SERVER_TRANSPORT_PRIVATE_LINK_H_

#include <vector>

#include "server/api/call.h"
#include "server/base/task_pool.h"

namespace saddle::server {

// Returns once the program has closed the link or has ended. Calls may still be
// running then, so the caller should end the process at once.
absl::Status ServePrivateLink(int link, const std::vector<Method>& methods,
                              TaskPool& pool);

}  // namespace saddle::server

#endif  // SERVER_TRANSPORT_PRIVATE_LINK_H_
