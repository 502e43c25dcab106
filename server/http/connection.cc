#include "server/http/connection.h"

#include <netdb.h>
#include <openssl/err.h>
#include <poll.h>
#include <sys/socket.h>

#include <algorithm>
#include <cerrno>
#include <cmath>
#include <limits>
#include <new>
#include <utility>

#include "absl/strings/ascii.h"
#include "absl/strings/match.h"
#include "absl/strings/str_cat.h"
#include "server/base/clock.h"

namespace saddle::server {
namespace {

// A request's head may have twice what nginx allows for one header, which
// leaves room for cookies.
constexpr int64_t kMostHeadBytes = 16 << 10;
// This much may come between two pieces of a body. It is far more than a
// chunk's header, or than a decompressor reads before it gives any output.
constexpr int64_t kMostUntakenBytes = 256 << 10;
// A stranger has this long in all. It is what gRPC allows for a handshake, and
// twice Prometheus's default time limit for a scrape.
constexpr double kStrangerSeconds = 20;
// What a client still sends after its response is discarded for this long.
// Closing at once would reset the connection, and could lose the response.
constexpr double kLingerSeconds = 2;

}  // namespace

HttpConnection::HttpConnection(Descriptor socket, const TlsContext& tls,
                               double idle_seconds)
    : socket_(std::move(socket)),
      stream_(BIO_new_socket(socket_.get(), BIO_NOCLOSE), BIO_free_all),
      idle_seconds_(idle_seconds),
      deadline_(Now() + std::min(idle_seconds, kStrangerSeconds)),
      bytes_allowed_(kMostHeadBytes) {
  if (!stream_) throw std::bad_alloc();
  if (!tls) return;
  // This layer shakes hands at the first read.
  BIO* layer = BIO_new_ssl(tls.get(), /*client=*/0);
  if (layer == nullptr) throw std::bad_alloc();
  stream_.reset(BIO_push(layer, stream_.release()));
  BIO_get_ssl(layer, &session_);
}

void HttpConnection::Admit() {
  admitted_ = true;
  deadline_ = std::numeric_limits<double>::infinity();
  AllowMore();
}

void HttpConnection::AllowMore() { bytes_allowed_ = kMostUntakenBytes; }

bool HttpConnection::Await(int16_t events) const {
  const double end = std::min(deadline_, Now() + idle_seconds_);
  pollfd waiting{.fd = socket_.get(), .events = events};
  while (Now() < end) {
    const int ready =
        poll(&waiting, 1,
             static_cast<int>(std::ceil(1e3 * std::max(end - Now(), 0.0))));
    if (ready != 0 && !(ready < 0 && errno == EINTR)) return ready > 0;
  }
  return false;
}

int HttpConnection::Transfer(const std::function<int()>& attempt) const {
  while (true) {
    ERR_clear_error();
    const int moved = attempt();
    if (moved > 0 || !BIO_should_retry(stream_.get())) return moved;
    if (!Await(BIO_should_read(stream_.get()) ? POLLIN : POLLOUT)) return -1;
  }
}

ssize_t HttpConnection::read(char* bytes, size_t size) {
  if (bytes_allowed_ <= 0) return -1;
  if (unread_.empty()) {
    const int got = Transfer([&] {
      return BIO_read(stream_.get(), buffer_.data(), buffer_.size());
    });
    if (got <= 0) return got;
    // A request starts with a method in capitals. Another protocol, such as TLS
    // on a plain port, might never send the end of a line.
    if (!std::exchange(has_spoken_, true) && !absl::ascii_isupper(buffer_[0]))
      return -1;
    unread_ = std::string_view(buffer_.data(), got);
  }
  const size_t given = unread_.copy(bytes, size);
  unread_.remove_prefix(given);
  bytes_allowed_ -= static_cast<int64_t>(given);
  return static_cast<ssize_t>(given);
}

ssize_t HttpConnection::write(const char* bytes, size_t size) {
  const auto part =
      static_cast<int>(std::min<size_t>(size, std::numeric_limits<int>::max()));
  const int sent =
      Transfer([&] { return BIO_write(stream_.get(), bytes, part); });
  return sent > 0 ? sent : -1;
}

bool HttpConnection::IsClosed() const {
  pollfd state{.fd = socket_.get(), .events = POLLRDHUP};
  return poll(&state, 1, 0) > 0;
}

void HttpConnection::HangUp() const { shutdown(socket_.get(), SHUT_RDWR); }

void HttpConnection::Close() {
  admitted_ = false;
  if (is_tls() && SSL_is_init_finished(session_) == 1) SSL_shutdown(session_);
  ERR_clear_error();
  shutdown(socket_.get(), SHUT_WR);
  deadline_ = Now() + kLingerSeconds;
  while (Await(POLLIN) &&
         recv(socket_.get(), buffer_.data(), buffer_.size(), 0) > 0) {
  }
}

std::string HttpConnection::CertifiedName() const {
  return is_tls() ? ClientNameOf(*session_) : "";
}

std::string HttpConnection::Address() const {
  sockaddr_storage peer{};
  socklen_t size = sizeof(peer);
  auto* generic = reinterpret_cast<sockaddr*>(&peer);
  std::array<char, NI_MAXHOST> host{};
  std::array<char, NI_MAXSERV> port{};
  if (getpeername(socket_.get(), generic, &size) != 0) return "";
  if (peer.ss_family == AF_UNIX) return "unix";
  getnameinfo(generic, size, host.data(), host.size(), port.data(), port.size(),
              NI_NUMERICHOST | NI_NUMERICSERV);
  return peer.ss_family == AF_INET6
             ? absl::StrCat("[", host.data(), "]:", port.data())
             : absl::StrCat(host.data(), ":", port.data());
}

// This is a template because later versions of the library also want the
// addresses of both ends.
template <class Site, class Setup>
void HttpSite::Process(Site& site, httplib::Stream& stream,
                       const Setup& setup) {
  bool closed = false;
  if constexpr (requires { site.process_request(stream, true, closed, setup); })
    site.process_request(stream, true, closed, setup);
  else
    site.process_request(stream, "", 0, "", 0, true, closed, setup);
}

void HttpSite::Answer(HttpConnection& connection,
                      const std::function<void(httplib::Request&)>& inspect) {
  // The library ends a streamed response if the server has no socket.
  svr_sock_ = connection.socket();
  Process(*this, connection, [&](httplib::Request& request) {
    // A list of ranges could ask for one response thousands of times over.
    request.ranges.clear();
    // The library would prefer Brotli, at a level that takes a second for each
    // megabyte.
    const bool takes_gzip =
        absl::StrContains(request.get_header_value("Accept-Encoding"), "gzip");
    request.headers.erase("Accept-Encoding");
    if (takes_gzip) request.set_header("Accept-Encoding", "gzip");
    if (inspect) inspect(request);
  });
  svr_sock_ = INVALID_SOCKET;
}

}  // namespace saddle::server
