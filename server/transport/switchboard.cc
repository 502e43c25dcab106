#include "server/transport/switchboard.h"

#include <sys/epoll.h>
#include <sys/eventfd.h>
#include <sys/resource.h>

#include <algorithm>
#include <array>

#include <csignal>
#include <new>
#include <span>
#include <utility>

#include "server/base/clock.h"

namespace saddle::server {
namespace {

// The id of the listening sockets and of the signal to stop.
constexpr uint64_t kNoConnection = 0;
// How long a connection may last. It is twice Prometheus's default time limit
// for a scrape.
constexpr double kConnectionSeconds = 20;
constexpr int kSweepMs = 1000;
// Enough turns to empty a socket's buffer when the server stops.
constexpr int kLastTurns = 64;
// The most events or new connections that are taken between two rounds of
// turns.
constexpr int kSwitchboardBatch = 64;

// Returns how many connections may be open: a quarter of the process's limit on
// open files.
size_t MostConnections() {
  rlimit files{};
  getrlimit(RLIMIT_NOFILE, &files);
  return files.rlim_cur / 4;
}

}  // namespace

absl::StatusOr<std::unique_ptr<Switchboard>> Switchboard::Start(
    std::vector<Port> ports) {
  std::unique_ptr<Switchboard> board(new Switchboard(std::move(ports)));
  if (!board->poller_ || !board->stop_signal_)
    return absl::ResourceExhaustedError(
        "the server can open no more files. Raise `ulimit -n`.");
  board->WatchFor(kNoConnection, board->stop_signal_);
  for (const Port& port : board->ports_) {
    for (const Descriptor& socket : port.listener->sockets())
      board->WatchFor(kNoConnection, socket);
  }
  board->thread_ = std::thread(&Switchboard::Run, board.get());
  return board;
}

Switchboard::Switchboard(std::vector<Port> ports)
    : poller_(epoll_create1(EPOLL_CLOEXEC)),
      stop_signal_(eventfd(0, EFD_CLOEXEC)),
      ports_(std::move(ports)) {}

Switchboard::~Switchboard() {
  stopping_ = true;
  eventfd_write(stop_signal_.get(), 1);
  if (thread_.joinable()) thread_.join();
}

void Switchboard::Run() {
  sigset_t all;
  sigfillset(&all);
  pthread_sigmask(SIG_BLOCK, &all, nullptr);
  std::array<epoll_event, kSwitchboardBatch> events{};
  double next_sweep = 0;
  bool busy = false;
  while (!stopping_) {
    const int count = epoll_wait(poller_.get(), events.data(), events.size(),
                                 busy ? 0 : kSweepMs);
    for (const epoll_event& event :
         std::span(events).first(std::max(count, 0))) {
      const Id id = event.data.u64;
      if (id == kNoConnection) connections_wait_ = true;
      if (connections_.contains(id)) ready_.insert(id);
    }
    for (const Id id : std::exchange(ready_, {})) GiveTurn(id);
    if (Now() >= next_sweep) {
      Sweep();
      next_sweep = Now() + kSweepMs / 1000.0;
    }
    if (std::exchange(connections_wait_, false)) AcceptAll();
    busy = connections_wait_ || !ready_.empty();
  }
  for (const auto& [id, connection] : connections_) ready_.insert(id);
  for (int turn = 0; turn < kLastTurns; ++turn) {
    for (const Id id : std::exchange(ready_, {})) GiveTurn(id);
  }
}

void Switchboard::WatchFor(Id id, const Descriptor& socket) {
  epoll_event event{.events = EPOLLIN | EPOLLOUT | EPOLLRDHUP | EPOLLET,
                    .data = {.u64 = id}};
  if (epoll_ctl(poller_.get(), EPOLL_CTL_ADD, socket.get(), &event) != 0)
    throw std::bad_alloc();
}

void Switchboard::AcceptAll() {
  for (const Port& port : ports_) {
    for (const Descriptor& listening : port.listener->sockets()) {
      int taken = 0;
      for (; taken < kSwitchboardBatch; ++taken) {
        Descriptor socket = AcceptFrom(listening);
        if (!socket) break;
        Answer(port, std::move(socket));
      }
      if (taken == kSwitchboardBatch) connections_wait_ = true;
    }
  }
}

void Switchboard::Answer(const Port& port, Descriptor socket) {
  if (!deadlines_.empty() && deadlines_.size() >= MostConnections())
    HangUp(deadlines_.begin()->first);
  const Id id = ++last_id_;
  try {
    std::unique_ptr<Connection> connection = port.answer(
        std::move(socket),
        [this, id](const Descriptor& watched) { WatchFor(id, watched); });
    deadlines_[id] = Now() + kConnectionSeconds;
    connections_[id] = std::move(connection);
  } catch (const std::bad_alloc&) {
    HangUp(id);
  }
}

void Switchboard::GiveTurn(Id id) {
  const auto found = connections_.find(id);
  if (found == connections_.end()) return;
  Connection& connection = *found->second;
  try {
    const Connection::Progress progress = connection.Turn();
    if (progress == Connection::Progress::kMoved) ready_.insert(id);
    if (progress == Connection::Progress::kOver) HangUp(id);
  } catch (const std::bad_alloc&) {
    HangUp(id);
  }
}

void Switchboard::Sweep() {
  const double now = Now();
  for (auto next = deadlines_.begin(); next != deadlines_.end();) {
    const auto [id, deadline] = *next++;
    if (deadline <= now) HangUp(id);
  }
  // A connection may have been left waiting when no file could be opened.
  connections_wait_ = true;
}

void Switchboard::HangUp(Id id) {
  connections_.erase(id);
  deadlines_.erase(id);
}

}  // namespace saddle::server
