#include "server/sessions/lane_reader.h"

#include <algorithm>
#include <utility>

#include "server/base/clock.h"

namespace saddle::server {
namespace {

// A stream waits up to this many seconds for its lane, which begins with the
// runner's next round. If a round takes longer, rounds come too slowly to push
// others out of the history.
constexpr double kLanePatience = 0.5;
// The wait is longer if the history has already dropped its first rounds. It
// then drops more at each commit, however slow a busy machine makes those.
constexpr double kPatienceWhenFull = 5;
// The pause before a lane is opened again doubles up to this many seconds, so a
// stream that keeps falling behind costs the solver next to nothing.
constexpr double kLongestLanePause = 64;
// A reader reports its position to the store each time it has read this many
// bytes.
constexpr int64_t kBytesBetweenTellings = Lane::kLeastBytes / 8;

}  // namespace

std::optional<Lane> LaneFor(const v1::WatchOptions& options) {
  if (options.latest_only()) return std::nullopt;
  return Lane{std::max<int64_t>(options.stride(), 1), options.iterates()};
}

void LaneReader::Follow(Store& store, const Key& key, const Snapshot& snapshot,
                        int64_t next_round) {
  const v1::Session& session = snapshot.session;
  const int64_t stored = session.result().rounds();
  const bool first = !std::exchange(started_, true);
  const bool is_full = snapshot.chunk && snapshot.chunk->first > next_round;
  if (first) asked_at_ = Now();
  const double patience = is_full ? kPatienceWhenFull : kLanePatience;
  waiting_ = (first || waiting_) && session.state() == v1::STATE_RUNNING &&
             next_round <= stored && Now() < asked_at_ + patience &&
             !(snapshot.lane && snapshot.lane->has_chunk);
  if (session.state() == v1::STATE_FINISHED) return;

  // A stream can do without its lane, so the store's errors are passed over.
  if (!snapshot.lane) {
    const bool caught_up = next_round > stored ||
                           (snapshot.chunk && snapshot.chunk->last >= stored);
    if (!first && (!caught_up || Now() < open_at_)) return;
    store.Follow(key, lane_, stored + 1).IgnoreError();
    open_at_ = Now() + pause_;
    pause_ = std::min(2 * pause_, kLongestLanePause);
    return;
  }
  if (std::exchange(next_round_told_, snapshot.lane->next_round) !=
      snapshot.lane->next_round)
    bytes_untold_ = 0;
  bytes_untold_ += Lane::kChunkCharge +
                   (snapshot.chunk ? std::ssize(snapshot.chunk->rounds) : 0);
  const int64_t position = (snapshot.chunk ? snapshot.chunk->last : stored) + 1;
  if (position <= next_round_told_ ||
      (!first && bytes_untold_ < kBytesBetweenTellings))
    return;
  store.Follow(key, lane_, position).IgnoreError();
  bytes_untold_ = 0;
}

}  // namespace saddle::server
