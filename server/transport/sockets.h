// How much has arrived on this process's TCP sockets. gRPC does not say which
// socket a call is on, only its peer's address, so they are found by that.
#ifndef SERVER_TRANSPORT_SOCKETS_H_
#define SERVER_TRANSPORT_SOCKETS_H_

#include <cstdint>
#include <map>
#include <string>

namespace saddle::server {

class Socket {
 public:
  // Every connected TCP socket, by its peer's name as gRPC gives it.
  static std::multimap<std::string, Socket> FindAll();

  // The bytes that have arrived since it was found or last asked. 0 once it is
  // closed.
  int64_t TakeReceived();
  bool operator==(const Socket& other) const {
    return cookie_ == other.cookie_;
  }

 private:
  explicit Socket(int descriptor);

  int descriptor_;
  uint64_t cookie_;  // Tells it from a later socket with the same descriptor.
  int64_t received_;
};

// gRPC's name for a peer, in the form that FindAll() uses.
std::string PlainPeer(const std::string& peer);

}  // namespace saddle::server

#endif  // SERVER_TRANSPORT_SOCKETS_H_
