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
  bool leaving = false;  // It has been asked to go already.
  bool held = false;     // A stream ties it to this server.
};

// What the server has free. The memory may be negative.
struct Room {
  int64_t places = 0;
  int64_t memory_mb = 0;
};

// Returns places in `occupants`: enough of them to make room for `next`, or
// else none. Only those that have run for over 2 s more than twice its time are
// chosen. So none is claimed straight back, and each is reloaded only a few
// times.
std::vector<size_t> ChooseWhoLeaves(std::span<const Occupant> occupants,
                                    Room room, const Backlog& next);

}  // namespace saddle::server

#endif  // SERVER_SESSIONS_ROTATION_H_
