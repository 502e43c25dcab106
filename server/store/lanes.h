// The rows of a session's lanes (see Lane), inside a transaction. The table
// `lanes` lists them, and `history` has each one's chunks under an id of its
// own.
#ifndef SERVER_STORE_LANES_H_
#define SERVER_STORE_LANES_H_

#include "server/store/database.h"
#include "server/store/store.h"

namespace saddle::server {

absl::StatusOr<std::vector<Lane>> ListLanes(Transaction& transaction,
                                            const std::string& id);
// Does the work of Store::Follow(). The session's row must be locked. Returns
// whether it has opened the lane.
absl::StatusOr<bool> FollowLane(Transaction& transaction, const std::string& id,
                                Lane lane, int64_t next_round);
// Fills in the snapshot's `lane`, and its `chunk` if the lane has one.
absl::Status ReadLane(Transaction& transaction, const std::string& id,
                      Lane lane, int64_t from_round, Snapshot& snapshot);
// Stores the lane's new chunks. It closes the lane if that drops a round which
// no reader has reached. Returns whether the lane is still open.
absl::StatusOr<bool> ExtendLane(Transaction& transaction, const std::string& id,
                                const LaneProgress& progress);
absl::Status EraseLanes(Transaction& transaction, const std::string& id);

}  // namespace saddle::server

#endif  // SERVER_STORE_LANES_H_
