// Which running sessions go back to the queue to make way for the next one.
#ifndef SERVER_SESSIONS_ROTATION_H_
#define SERVER_SESSIONS_ROTATION_H_

#include <cstdint>
#include <span>
#include <vector>

#include "server/store/store.h"

namespace saddle::server {

struct Occupant {
  double elapsed = 0;
  int64_t memory_mb = 0;
  bool leaving = false;  // Whether it has already been asked to go.
  bool held = false;     // Whether a stream's Hold ties it to this server.
};

// What the server has free: slots for running sessions, and memory, which may
// be negative.
struct Room {
  int64_t slots = 0;
  int64_t memory_mb = 0;
};

// Returns the indices in `occupants` of the sessions that should go back to the
// queue: enough to make room for `next`, or else none. A session is chosen only
// if its solving time is over twice that of `next`, plus 2 s. So none is
// claimed straight back, and each is reloaded only a few times.
std::vector<size_t> ChooseWhoLeaves(std::span<const Occupant> occupants,
                                    Room room, const Backlog& next);

}  // namespace saddle::server

#endif  // SERVER_SESSIONS_ROTATION_H_
