#ifndef SERVER_SESSIONS_CURSOR_H_
#define SERVER_SESSIONS_CURSOR_H_

#include <optional>
#include <string>
#include <utility>

#include "server/sessions/lane_reader.h"
#include "server/store/store.h"

namespace saddle::server {

// One stream's position in a session's history. It only moves forward, and
// reports as missed any rounds that are no longer stored, so a client never
// loses rounds unknowingly.
class Cursor {
 public:
  // `lane`, if there is one, must be LaneFor(options).
  Cursor(Key key, int64_t from_round, v1::WatchOptions options,
         std::optional<Lane> lane = {})
      : key_(std::move(key)),
        next_round_(std::max<int64_t>(from_round, 1)),
        options_(std::move(options)),
        lane_(lane) {}

  // Reads one step further. Returns a serialised SessionUpdate, which is empty
  // if that step had nothing for this stream.
  absl::StatusOr<std::string> Next(Store& store);

  const Key& key() const { return key_; }
  int64_t next_round() const { return next_round_; }
  // Whether the last Next() reached the end of what was stored.
  bool caught_up() const { return caught_up_; }
  // Whether it should be read again soon, even if there is no news.
  bool waiting() const { return lane_ && lane_->waiting(); }
  // Returns whether Next() has given the stream's last update.
  bool ended() const { return ended_; }

 private:
  // Returns the rounds of `chunk` that this stream wants, as a serialised
  // SessionUpdate.
  absl::StatusOr<std::string> Select(Chunk chunk) const;

  Key key_;
  int64_t next_round_;
  v1::WatchOptions options_;
  std::optional<LaneReader> lane_;
  v1::State state_told_ = v1::STATE_UNSPECIFIED;
  bool caught_up_ = false;
  bool ended_ = false;
};

// Moves the strategies of a snapshot that has them into its session's result.
absl::Status AddStrategies(Snapshot& snapshot);
// Adds a game tree's behaviour, or a template's findings, to the session's
// report. Call it after AddStrategies().
absl::Status CompleteReport(Store& store, const Key& key, v1::Session& session);
// For a security game, adds to the report the attacker's reply to `strategies`,
// which are serialised as in Part::kStrategies. Other games are left alone.
absl::Status NameAttack(Store& store, const Key& key,
                        const std::string& strategies, v1::Session& session);

}  // namespace saddle::server

#endif  // SERVER_SESSIONS_CURSOR_H_
