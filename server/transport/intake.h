// Bounds the requests that are still arriving.
//
// gRPC buffers a whole message before it looks at the size, and has no hook for
// a part of one. But it lets a call have more than a small window only while we
// are reading from it. So what it holds for a connection's reads is at most
// what the socket has received since they began, less the messages delivered. A
// thread checks that against the reads' limits and charges it as memory.
#ifndef SERVER_TRANSPORT_INTAKE_H_
#define SERVER_TRANSPORT_INTAKE_H_

#include <condition_variable>
#include <functional>
#include <map>
#include <memory>
#include <mutex>
#include <optional>
#include <string>
#include <thread>
#include <vector>

#include "server/base/quota.h"
#include "server/transport/sockets.h"

namespace saddle::server {

// Thread-safe.
class Intake {
 public:
  struct Read {
    std::string peer;
    std::optional<std::string>
        caller;  // Absent for a method that needs no token.
    int64_t most_bytes = 0;
    // Must end the call. It is called at most once, with no lock held.
    std::function<void(const absl::Status&)> refuse;
  };
  using Ticket = int64_t;

  explicit Intake(Quota& memory);
  ~Intake();

  Ticket Begin(Read read);
  // The read has ended with a message of so many bytes. Returns false if it had
  // been refused.
  bool End(Ticket ticket, size_t bytes);

 private:
  struct Pending {
    Read read;
    // The least that its connection's `undelivered` has been since it began.
    std::optional<int64_t> mark;
  };
  struct Connection {
    std::vector<Socket> sockets;  // One, unless the peer uses its port twice.
    std::vector<Ticket> tickets;
    int64_t undelivered = 0;
    Quota::Share memory;
  };
  using Refusals = std::vector<std::function<void()>>;

  void Watch();
  void FindSockets();
  absl::Status Measure(Connection& connection);
  void Refuse(Ticket ticket, const absl::Status& why, Refusals& refusals);
  Read Remove(Ticket ticket, size_t bytes);

  Quota& memory_;
  std::mutex mutex_;
  std::condition_variable begun_;
  std::map<Ticket, Pending> pending_;
  std::map<std::string, Connection> connections_;  // Those with reads, by peer.
  Ticket next_ticket_ = 0;
  Ticket searched_to_ = 0;  // Earlier reads' sockets have been looked for.
  bool stopping_ = false;
  std::thread thread_;
};

// The error for a request of over `most_bytes`.
absl::Status RequestTooLarge(int64_t most_bytes);

}  // namespace saddle::server

#endif  // SERVER_TRANSPORT_INTAKE_H_
