#ifndef SERVER_SESSIONS_LANE_READER_H_
#define SERVER_SESSIONS_LANE_READER_H_

#include <optional>

#include "server/store/store.h"

namespace saddle::server {

// The lane that has a stream's rounds. Progress displays need none.
std::optional<Lane> LaneFor(const v1::WatchOptions& options);

// A stream's side of its lane: opens it, and keeps it open by telling the store
// now and then how far the stream has read.
class LaneReader {
 public:
  explicit LaneReader(Lane lane) : lane_(lane) {}

  // Takes in what the stream has just read from `next_round` on.
  void Follow(Store& store, const Key& key, const Snapshot& snapshot,
              int64_t next_round);

  Lane lane() const { return lane_; }
  // Whether the stream should hold its first rounds back until the lane has
  // begun. The runner may already have dropped the rounds that follow them.
  bool waiting() const { return waiting_; }

 private:
  Lane lane_;
  bool started_ = false;
  bool waiting_ = false;
  double asked_at_ = 0;
  // When a lane that has closed may be opened again, and the pause after that.
  double open_at_ = 0;
  double pause_ = 1;
  int64_t next_round_told_ = 0;  // By this stream or another.
  int64_t bytes_untold_ = 0;
};

}  // namespace saddle::server

#endif  // SERVER_SESSIONS_LANE_READER_H_
