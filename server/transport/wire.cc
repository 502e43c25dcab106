#include "server/transport/wire.h"

#include <sys/socket.h>

#include <cerrno>

namespace saddle::server {

std::string_view Wire::Read(std::span<char> buffer) {
  if (ended_) return {};
  const ssize_t got = recv(socket_.get(), buffer.data(), buffer.size(), 0);
  if (got > 0) return {buffer.data(), static_cast<size_t>(got)};
  ended_ = got == 0 || errno != EAGAIN;
  return {};
}

void Wire::Flush() {
  while (!unsent.empty()) {
    const ssize_t put =
        send(socket_.get(), unsent.data(), unsent.size(), MSG_NOSIGNAL);
    if (put < 0 && errno == EAGAIN) return;
    unsent.erase(0, put > 0 ? put : unsent.size());
  }
}

}  // namespace saddle::server
