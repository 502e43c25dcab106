#ifndef SERVER_TRANSPORT_WIRE_H_
#define SERVER_TRANSPORT_WIRE_H_

#include <span>
#include <string>
#include <string_view>
#include <utility>

#include "server/transport/descriptor.h"

namespace saddle::server {

// One end of a connection. Nothing blocks.
class Wire {
 public:
  explicit Wire(Descriptor socket) : socket_(std::move(socket)) {}

  // Returns the part of `buffer` that was filled. It is empty if nothing has
  // come.
  std::string_view Read(std::span<char> buffer);
  // Sends as much of `unsent` as it can. Once the other end has gone, all is
  // dropped.
  void Flush();

  // Whether all that will ever come has been read.
  bool ended() const { return ended_; }

  std::string unsent;

 private:
  Descriptor socket_;
  bool ended_ = false;
};

}  // namespace saddle::server

#endif  // SERVER_TRANSPORT_WIRE_H_
