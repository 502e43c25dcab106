#ifndef SERVER_SESSIONS_LANE_READER_H_
#define SERVER_SESSIONS_LANE_READER_H_

#include <optional>

#include "server/store/store.h"

namespace saddle::server {

// Returns the lane that holds the rounds which a stream with these options
// wants. A stream of only the latest round needs none.
std::optional<Lane> LaneFor(const v1::WatchOptions& options);

// A stream's side of its lane: opens it, and keeps it open by telling the store
// now and then how far the stream has read.
class LaneReader {
 public:
  explicit LaneReader(Lane lane) : lane_(lane) {}

  // Updates the lane after the stream has read `snapshot` from `next_round` on.
  // It opens the lane or reports the stream's position, if either is due.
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
  // The time at which a lane that has closed may be opened again, and the
  // seconds to wait before the attempt after that.
  double open_at_ = 0;
  double pause_ = 1;
  // The position that the store last recorded for the lane, from this stream or
  // another.
  int64_t next_round_told_ = 0;
  int64_t bytes_untold_ = 0;
};

}  // namespace saddle::server

#endif  // SERVER_SESSIONS_LANE_READER_H_
