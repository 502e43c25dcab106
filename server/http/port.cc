#include "server/http/port.h"

#include <poll.h>
#include <sys/resource.h>
#include <sys/socket.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <chrono>
#include <csignal>
#include <exception>
#include <utility>

#include "server/http/connection.h"
#include "server/http/tls_context.h"

namespace saddle::server {
namespace {

// A port keeps at most this many strangers, or an eighth of the process's limit
// on open files. A browser opens six connections.
constexpr rlim_t kMostStrangers = 256;
// The accepting thread pauses for this long when no more files can be opened.
constexpr std::chrono::milliseconds kPauseWithoutFiles(50);
constexpr std::chrono::seconds kLastResponses(1);

int64_t MostStrangers() {
  rlimit files{};
  getrlimit(RLIMIT_NOFILE, &files);
  return static_cast<int64_t>(
      std::clamp<rlim_t>(files.rlim_cur / 8, 1, kMostStrangers));
}

bool IsStranger(const HttpConnection& connection) {
  return !connection.is_admitted();
}

}  // namespace

// Keeps OpenSSL's context for the TLS files that are in force.
class HttpPort::TlsCache {
 public:
  explicit TlsCache(const LiveAccess& access) : access_(access) {}

  // If OpenSSL refuses new files, the earlier ones stay.
  const TlsContext& Get() {
    const std::shared_ptr<const Access> now = access_.Get();
    if (std::exchange(made_from_, now) == now || !now->tls) return context_;
    if (TlsContext made = NewTlsContext(*now->tls)) context_ = std::move(made);
    return context_;
  }

 private:
  const LiveAccess& access_;
  std::shared_ptr<const Access> made_from_;
  TlsContext context_;
};

HttpPort::HttpPort(Options options) : options_(std::move(options)) {}

absl::StatusOr<std::unique_ptr<HttpPort>> HttpPort::Open(Options options) {
  std::unique_ptr<HttpPort> port(new HttpPort(std::move(options)));
  if (const LiveAccess* access = port->options_.access;
      access != nullptr && access->Get()->tls) {
    port->tls_ = std::make_unique<TlsCache>(*access);
    if (!port->tls_->Get())
      return absl::InvalidArgumentError(
          "OpenSSL refuses the TLS files. Check that none has a signature "
          "that is too weak.");
  }
  std::array<int, 2> pair{};
  if (socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, pair.data()) != 0)
    return absl::ResourceExhaustedError(
        "the server can open no more files. Raise `ulimit -n`.");
  port->stop_heard_ = Descriptor(pair[0]);
  port->stop_said_ = Descriptor(pair[1]);
  // Writing to a client that has gone should fail, and not kill the process.
  std::signal(SIGPIPE, SIG_IGN);
  port->acceptor_ = std::thread(&HttpPort::AcceptUntilStopped, port.get());
  return port;
}

HttpPort::~HttpPort() {
  if (!acceptor_.joinable()) return;
  shutdown(stop_said_.get(), SHUT_RDWR);
  acceptor_.join();
  std::unique_lock lock(mutex_);
  closed_.wait_for(lock, kLastResponses, [this] {
    return std::ranges::all_of(connections_, IsStranger);
  });
  for (const HttpConnection& connection : connections_) connection.HangUp();
  closed_.wait(lock, [this] { return connections_.empty(); });
}

void HttpPort::AcceptUntilStopped() {
  std::vector<pollfd> waiting{{.fd = stop_heard_.get(), .events = POLLIN}};
  std::vector<const Descriptor*> sockets;
  for (const auto& listener : options_.listeners) {
    for (const Descriptor& socket : listener->sockets()) {
      waiting.push_back({.fd = socket.get(), .events = POLLIN});
      sockets.push_back(&socket);
    }
  }
  while (poll(waiting.data(), waiting.size(), -1) < 0 ||
         waiting[0].revents == 0) {
    for (const Descriptor* listening : sockets) {
      if (Descriptor socket = AcceptFrom(*listening))
        Take(std::move(socket));
      else if (errno != EAGAIN)
        std::this_thread::sleep_for(kPauseWithoutFiles);
    }
  }
}

void HttpPort::MakeRoom(std::unique_lock<std::mutex>& lock) {
  const int64_t most = MostStrangers();
  while (std::ranges::count_if(connections_, IsStranger) >= most) {
    const auto oldest = std::ranges::find_if(connections_, IsStranger);
    if (oldest != connections_.end()) oldest->HangUp();
    closed_.wait_for(lock, kPauseWithoutFiles);
  }
}

void HttpPort::Take(Descriptor socket) {
  std::unique_lock lock(mutex_);
  MakeRoom(lock);
  auto connection = connections_.end();
  try {
    connection = connections_.emplace(connections_.end(), std::move(socket),
                                      tls_ ? tls_->Get() : nullptr,
                                      options_.idle_seconds);
    threads_.Post([this, connection] {
      try {
        options_.serve(*connection);
        connection->Close();
      } catch (const std::exception&) {
        connection->HangUp();  // Memory ran out. Other connections go on.
      }
      const std::lock_guard ending(mutex_);
      connections_.erase(connection);
      closed_.notify_all();
    });
  } catch (const std::bad_alloc&) {
    if (connection != connections_.end()) connections_.erase(connection);
  }
}

}  // namespace saddle::server
