#include "server/transport/wire.h"

#include <openssl/err.h>
#include <openssl/ssl.h>
#include <sys/socket.h>

#include <cerrno>
#include <new>
#include <utility>

#include "server/access/tls.h"

namespace saddle::server {

Wire::Wire(Descriptor socket, SSL_CTX* tls)
    : socket_(std::move(socket)), tls_(nullptr, SSL_free) {
  if (tls == nullptr) return;
  tls_.reset(SSL_new(tls));
  if (!tls_ || SSL_set_fd(tls_.get(), socket_.get()) != 1)
    throw std::bad_alloc();
  SSL_set_accept_state(tls_.get());
}

std::string_view Wire::Read(std::span<char> buffer) {
  if (ended_) return {};
  if (tls_) ERR_clear_error();
  const ssize_t got =
      tls_
          ? SSL_read(tls_.get(), buffer.data(), static_cast<int>(buffer.size()))
          : recv(socket_.get(), buffer.data(), buffer.size(), 0);
  if (got > 0) return {buffer.data(), static_cast<size_t>(got)};
  ended_ = !MustWait(got);
  return {};
}

bool Wire::Flush() {
  size_t sent = 0;
  while (sent < unsent.size()) {
    if (tls_) ERR_clear_error();
    const size_t left = unsent.size() - sent;
    const ssize_t put =
        tls_ ? SSL_write(tls_.get(), &unsent[sent], static_cast<int>(left))
             : send(socket_.get(), &unsent[sent], left, MSG_NOSIGNAL);
    if (put <= 0 && MustWait(put)) break;
    sent += put > 0 ? put : left;
  }
  unsent.erase(0, sent);
  if (unsent.empty()) unsent.shrink_to_fit();
  return sent > 0;
}

std::string Wire::certificate_name() const {
  return tls_ ? ClientName(*tls_) : "";
}

bool Wire::MustWait(ssize_t result) const {
  if (!tls_) return result < 0 && errno == EAGAIN;
  const int error = SSL_get_error(tls_.get(), static_cast<int>(result));
  return error == SSL_ERROR_WANT_READ || error == SSL_ERROR_WANT_WRITE;
}

}  // namespace saddle::server
