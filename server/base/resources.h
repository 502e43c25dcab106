// What the server's callers compete for, and the limits on it.
#ifndef SERVER_BASE_RESOURCES_H_
#define SERVER_BASE_RESOURCES_H_

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <string>

#include "server/base/cores.h"
#include "server/base/quota.h"

namespace saddle::server {

// These return the cores and the memory that this process may use, within its
// container. `root` is the folder that holds proc and sys.
int AvailableCores(const std::string& root = "/");
int64_t AvailableMegabytes(const std::string& root = "/");

inline int64_t Megabytes(double bytes) {
  return static_cast<int64_t>(std::ceil(std::min(bytes, 1e18) / (1 << 20)));
}

// Each is a flag of saddled; docs/operations.md explains them.
struct Limits {
  int workers = AvailableCores();
  Limit memory_mb{AvailableMegabytes() * 3 / 4, AvailableMegabytes() * 3 / 4};
  // Counts the sessions that are queued or running.
  Limit sessions{10'000, 1'000};
  Limit streams{4'000, 2'000};
  Limit calls{256, 128};
  // Each call or stream over HTTP holds a thread and an open file.
  Limit http_calls{256, 128};
  // The time limits of the unfinished sessions, added up.
  Limit booked_seconds{10'000'000, 1'000'000};
  double max_time_limit_seconds = 86'400;
  double max_call_seconds = 300;
  int max_message_mb = 600;
  int history_kb = 4096;
  // False only where no one will ask to resume, which saves a checkpoint.
  bool resumable = true;
  double lease_seconds = 10;
  double retention_seconds = 0;  // 0 keeps sessions until they are deleted.
};

// Returns the limits for a server with one user, which are only the machine's.
Limits LimitsForOneUser();

struct Resources {
  explicit Resources(const Limits& given)
      : limits(given),
        cores(given.workers),
        memory("megabytes of memory", "--max-memory-mb", given.memory_mb),
        streams("open streams", "--max-streams", given.streams),
        calls("calls in progress", "--max-calls", given.calls),
        oracle_solves("solves with an oracle", "--max-calls", given.calls),
        session_watches("streams of many sessions", "--max-calls", given.calls),
        http_calls("calls over HTTP", "--max-http-calls", given.http_calls) {}

  // Returns the megabytes that the running sessions may hold between them. The
  // rest is kept for calls, so that a full server still validates and queues
  // games.
  int64_t solving_mb() const { return limits.memory_mb.total * 3 / 4; }

  // Returns the megabytes that may be kept from one request for plans to the
  // next. They do not count against `memory`.
  int64_t plans_mb() const { return limits.memory_mb.total / 16; }

  const Limits limits;
  Cores cores;
  Quota memory;
  Quota streams;
  Quota calls;
  // These wait on their callers, so they are counted apart from other calls.
  Quota oracle_solves;
  // Each stream of WatchSessions holds a thread, unlike other streams.
  Quota session_watches;
  Quota http_calls;
};

}  // namespace saddle::server

#endif  // SERVER_BASE_RESOURCES_H_
