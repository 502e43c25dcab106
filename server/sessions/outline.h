#ifndef SERVER_SESSIONS_OUTLINE_H_
#define SERVER_SESSIONS_OUTLINE_H_

#include <string>

#include "saddle/solver.h"
#include "saddle/v1/service.pb.h"
#include "server/store/store.h"

namespace saddle::server {

// Some of a session's rounds, spaced evenly on a logarithmic axis. So however
// long a solve runs, all of its curve can be drawn from a few thousand rounds.
// It is committed with the checkpoint, and so outlives a crash as that does.
class Outline {
 public:
  // `part` is kOutline, or kIterates to keep rounds with their iterates. When
  // those exceed `most_bytes`, rounds are dropped so that the rest are further
  // apart.
  Outline(Part part, size_t most_bytes)
      : part_(part), most_bytes_(most_bytes) {}

  // Loads the outline from the store. For a session that was stored without
  // one, it builds one from the rounds that the history still has.
  absl::Status Load(Store& store, const Key& key);
  // Keeps `round` if the spacing calls for it. Rounds must come in order.
  void Offer(const Round& round);
  // Adds the serialised outline to `parts`, if it has changed since the last
  // call.
  void AddTo(Parts& parts);

  // Returns the answer to GetHistory: the stored outline, followed by the
  // session's latest round, with a list of any rounds that are missing.
  static absl::StatusOr<v1::GetHistoryResponse> Read(
      Store& store, const Key& key, const v1::GetHistoryRequest& request,
      size_t most_bytes);

 private:
  bool has_iterates() const { return part_ == Part::kIterates; }
  // Is like the public Load(), but uses a `snapshot` that has already been
  // read.
  absl::Status Load(Store& store, const Key& key, Snapshot snapshot);
  void Offer(const v1::Round& round);
  void Keep(v1::Round round);
  void Thin();

  Part part_;
  size_t most_bytes_;
  v1::GetHistoryResponse kept_;
  size_t bytes_ = 0;
  // How often Thin() has run. Each time doubles the spacing.
  int thinnings_ = 0;
  int64_t due_ = 1;  // The next round to keep.
  bool changed_ = false;
};

}  // namespace saddle::server

#endif  // SERVER_SESSIONS_OUTLINE_H_
