#include "server/transport/intake.h"

#include <algorithm>
#include <utility>

#include "core/base/status.h"
#include "proto/reasons.h"
#include "server/base/clock.h"
#include "server/base/resources.h"

namespace saddle::server {
namespace {

// A sender gets about 5 MB further between two checks, on loopback. With many
// connections the checks are further apart, so that they take at most a tenth
// of a core.
constexpr double kLeastPause = 0.004;
constexpr double kPausePerWork = 10;
// Room for framing, and for other calls' headers and first windows.
constexpr int64_t kSlackBytes = 256 << 10;
constexpr double kFraming = 1.02;
// Past this many unfinished reads without a token, the oldest is ended. A new
// health check thus always gets in.
constexpr int kMostOpenReads = 64;

}  // namespace

absl::Status RequestTooLarge(int64_t most_bytes) {
  return WithReason(
      reason::kTooLarge,
      absl::ResourceExhaustedError(
          most_bytes < 1 << 20
              ? absl::StrCat("the request is over this method's limit of ",
                             most_bytes, " bytes. Send less.")
              : absl::StrCat(
                    "the request is larger than max-message-mb, which is ",
                    most_bytes >> 20,
                    ". Send less, or have the operator raise that flag.")));
}

Intake::Intake(Quota& memory) : memory_(memory), thread_([this] { Watch(); }) {}

Intake::~Intake() {
  {
    const std::lock_guard lock(mutex_);
    stopping_ = true;
  }
  begun_.notify_one();
  thread_.join();
}

Intake::Ticket Intake::Begin(Read read) {
  read.peer = PlainPeer(read.peer);
  const std::lock_guard lock(mutex_);
  if (pending_.empty()) begun_.notify_one();
  connections_[read.peer].tickets.push_back(next_ticket_);
  pending_[next_ticket_].read = std::move(read);
  return next_ticket_++;
}

bool Intake::End(Ticket ticket, size_t bytes) {
  const std::lock_guard lock(mutex_);
  if (!pending_.contains(ticket)) return false;
  Remove(ticket, bytes);
  return true;
}

Intake::Read Intake::Remove(Ticket ticket, size_t bytes) {
  Read read = std::move(pending_.extract(ticket).mapped().read);
  Connection& connection = connections_[read.peer];
  connection.undelivered -= static_cast<int64_t>(bytes);
  connection.memory.reset();
  std::erase(connection.tickets, ticket);
  if (connection.tickets.empty()) connections_.erase(read.peer);
  return read;
}

void Intake::Refuse(Ticket ticket, const absl::Status& why,
                    Refusals& refusals) {
  refusals.emplace_back(
      [refuse = Remove(ticket, 0).refuse, why] { refuse(why); });
}

void Intake::Watch() {
  double pause = kLeastPause;
  std::unique_lock lock(mutex_);
  while (true) {
    begun_.wait(lock, [this] { return stopping_ || !pending_.empty(); });
    if (begun_.wait_for(lock, Duration(pause), [this] { return stopping_; }))
      return;
    const double start = Now();
    FindSockets();
    std::map<Ticket, absl::Status> excess;
    for (auto& [peer, connection] : connections_) {
      if (const absl::Status status = Measure(connection); !status.ok()) {
        for (const Ticket ticket : connection.tickets) excess[ticket] = status;
      }
    }
    int open_reads = 0;
    for (auto entry = pending_.rbegin(); entry != pending_.rend(); ++entry) {
      if (!entry->second.read.caller && ++open_reads > kMostOpenReads)
        excess.try_emplace(
            entry->first,
            absl::UnavailableError(
                "too many calls without a token are open. Try again."));
    }
    Refusals refusals;
    for (const auto& [ticket, why] : excess) Refuse(ticket, why, refusals);
    pause = std::max(kLeastPause, kPausePerWork * (Now() - start));
    lock.unlock();
    for (const auto& refuse : std::exchange(refusals, {})) refuse();
    lock.lock();
  }
}

// Most reads end before they are ever checked, and cost no search.
void Intake::FindSockets() {
  if (pending_.lower_bound(std::exchange(searched_to_, next_ticket_)) ==
      pending_.end())
    return;
  for (const auto& [peer, socket] : Socket::FindAll()) {
    const auto connection = connections_.find(peer);
    if (connection == connections_.end()) continue;
    std::vector<Socket>& known = connection->second.sockets;
    if (std::find(known.begin(), known.end(), socket) == known.end())
      known.push_back(socket);
  }
}

absl::Status Intake::Measure(Connection& connection) {
  for (Socket& socket : connection.sockets)
    connection.undelivered += socket.TakeReceived();
  int64_t held = 0;
  int64_t allowed = 0;
  const Read* largest = nullptr;
  for (const Ticket ticket : connection.tickets) {
    auto& [read, mark] = pending_[ticket];
    mark = std::min(mark.value_or(INT64_MAX), connection.undelivered);
    held = std::max(held, connection.undelivered - *mark);
    allowed += read.most_bytes;
    if (largest == nullptr || read.most_bytes > largest->most_bytes)
      largest = &read;
  }
  if (largest == nullptr || held <= kSlackBytes) return absl::OkStatus();
  const auto payload = static_cast<double>(held - kSlackBytes) / kFraming;
  if (payload > static_cast<double>(allowed))
    return RequestTooLarge(largest->most_bytes);
  connection.memory.reset();
  ASSIGN_OR_RETURN(connection.memory, memory_.Take(largest->caller.value_or(""),
                                                   Megabytes(payload)));
  return absl::OkStatus();
}

}  // namespace saddle::server
