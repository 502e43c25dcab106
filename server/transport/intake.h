// Bounds the requests that are still arriving, each by its own bytes.
//
// gRPC buffers a whole message before it looks at the size, and has no hook for
// a part of one. So the relay shows us each call's bytes on their way to gRPC.
// A message begins with its length, so one that is too long is refused at once.
// Any other is charged to its caller as memory while it arrives.
//
// gRPC lets a call send more than a small window only while we are reading from
// it. So only the message that is being read needs a check.
#ifndef SERVER_TRANSPORT_INTAKE_H_
#define SERVER_TRANSPORT_INTAKE_H_

#include <cstdint>
#include <functional>
#include <list>
#include <map>
#include <mutex>
#include <optional>
#include <random>
#include <string>
#include <string_view>

#include "server/base/quota.h"

namespace saddle::server {

// The header in which the relay gives a call its ticket, as a decimal number.
inline constexpr const char* kTicketKey = "saddle-ticket";

// Where a call comes from.
struct Origin {
  std::string peer;
  std::string certificate_name;  // Empty if the client showed none.
};

// Thread-safe. A ticket that is not open is ignored.
class Intake {
 public:
  // Random, so that no client can pass for another call.
  using Ticket = uint64_t;
  struct Read {
    // Absent for a method that needs no token.
    std::optional<std::string> caller;
    int64_t most_bytes = 0;
    // Must end the call. It is called at most once, with no lock held.
    std::function<void(const absl::Status&)> refuse;
  };

  explicit Intake(Quota& memory);

  // The relay's side. `bytes` continue the call's stream of messages.
  Ticket Open(const Origin& origin);
  void Arrive(Ticket ticket, std::string_view bytes);
  void Close(Ticket ticket);

  // The call's side. A ticket can be claimed once.
  std::optional<Origin> Claim(Ticket ticket);
  // An error refuses the message at once, in place of `read.refuse`.
  absl::Status BeginRead(Ticket ticket, Read read);
  void EndRead(Ticket ticket);

 private:
  // Follows gRPC's framing. A message is a byte of flags, its length in four
  // bytes, and its contents.
  struct Messages {
    void Add(std::string_view bytes);
    // The messages that have arrived in full.
    int64_t whole() const { return begun - (arrived < length ? 1 : 0); }

    int64_t begun = 0;  // Those whose length is known.
    // Of the last of those.
    int64_t length = 0;
    int64_t arrived = 0;
    std::string prefix;  // What has come of the next one's first five bytes.
  };
  struct Stream {
    std::optional<Origin> origin;  // Until it is claimed.
    Messages messages;
    int64_t reads = 0;  // Begun so far.
    std::optional<Read> read;
    Quota::Share memory;
  };

  Stream* Find(Ticket ticket);
  absl::Status Measure(Stream& stream, const Read& read);
  // Returns the read that was in progress, if any.
  std::optional<Read> StopReading(Ticket ticket);

  Quota& memory_;
  std::mutex mutex_;
  std::mt19937_64 tickets_;
  std::map<Ticket, Stream> streams_;
  // Reads without a token that wait for their message, oldest first.
  std::list<Ticket> open_reads_;
};

// The error for a request of over `most_bytes`.
absl::Status RequestTooLarge(int64_t most_bytes);

}  // namespace saddle::server

#endif  // SERVER_TRANSPORT_INTAKE_H_
