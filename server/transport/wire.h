#ifndef SERVER_TRANSPORT_WIRE_H_
#define SERVER_TRANSPORT_WIRE_H_

#include <openssl/types.h>

#include <memory>
#include <span>
#include <string>
#include <string_view>

#include "server/transport/descriptor.h"

namespace saddle::server {

// One end of a connection, with or without TLS. Nothing blocks. With TLS, the
// thread must block or ignore SIGPIPE.
class Wire {
 public:
  // With a `tls` context, the first reads do the server's side of a handshake.
  explicit Wire(Descriptor socket, SSL_CTX* tls = nullptr);

  // Returns the part of `buffer` that was filled. It is empty if nothing has
  // come.
  std::string_view Read(std::span<char> buffer);
  // Sends as much of `unsent` as it can. Returns whether any went. Once the
  // other end has gone, all is dropped.
  bool Flush();

  // Whether all that will ever come has been read.
  bool ended() const { return ended_; }
  const Descriptor& socket() const { return socket_; }
  // The common name in the other end's certificate, or empty.
  std::string certificate_name() const;

  std::string unsent;

 private:
  // Whether a read or write that gave `result` may succeed later.
  bool MustWait(ssize_t result) const;

  Descriptor socket_;
  std::unique_ptr<SSL, void (*)(SSL*)> tls_;
  bool ended_ = false;
};

}  // namespace saddle::server

#endif  // SERVER_TRANSPORT_WIRE_H_
