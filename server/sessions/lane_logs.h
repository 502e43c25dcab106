#ifndef SERVER_SESSIONS_LANE_LOGS_H_
#define SERVER_SESSIONS_LANE_LOGS_H_

#include <atomic>
#include <map>
#include <mutex>
#include <string>
#include <utility>
#include <vector>

#include "server/base/resources.h"
#include "server/sessions/round_log.h"

namespace saddle::server {

// A runner's side of its session's lanes (see Lane in server/store/store.h):
// the rounds that each has selected since the last commit. No round is dropped
// here. Instead, Append() asks for a commit when a lane's log is full.
class LaneLogs {
 public:
  LaneLogs(Resources& resources, std::string owner)
      : resources_(resources), owner_(std::move(owner)) {}

  // Says which lanes are open in the store. Any thread may call it.
  void Want(const std::vector<Lane>& lanes);

  // Adds `round` to each lane that selects it. Returns whether the runner
  // should commit now.
  bool Append(const Round& round);
  std::vector<LaneProgress> Take();

 private:
  struct Log {
    int64_t first_round = 0;  // The first round since the last commit.
    int64_t most_bytes = 0;
    Quota::Share memory;
    RoundLog rounds;
  };

  // Makes `logs_` match the lanes that Want() last gave. Returns whether there
  // is a new lane, which then begins at `first_round`.
  bool Adopt(const Round& round, int64_t first_round);

  Resources& resources_;
  std::string owner_;
  std::map<Lane, Log> logs_;
  int64_t last_round_ = 0;
  std::atomic<bool> told_ = false;
  std::mutex mutex_;
  std::vector<Lane> wanted_;
};

}  // namespace saddle::server

#endif  // SERVER_SESSIONS_LANE_LOGS_H_
