#include "server/store/lanes.h"

#include <algorithm>

#include "core/base/status.h"
#include "server/store/records.h"

namespace saddle::server {
namespace {

// Each lane adds a few statements to every commit of its session.
constexpr size_t kMostLanes = 32;

constexpr const char* kOneLane =
    " WHERE id = $1 AND stride = $2 AND iterates = $3";

std::string HistoryId(const std::string& id, Lane lane) {
  return absl::StrCat(id, "/", lane.stride, lane.iterates ? "/iterates" : "");
}

// Returns the next round of the lane's furthest reader, or nothing if the lane
// is not open.
absl::StatusOr<std::optional<int64_t>> NextRoundOf(Transaction& transaction,
                                                   const std::string& id,
                                                   Lane lane) {
  ASSIGN_OR_RETURN(
      const Rows rows,
      transaction.Run(absl::StrCat("SELECT next_round FROM lanes", kOneLane),
                      {id, lane.stride, int64_t{lane.iterates}}));
  if (rows.empty()) return std::nullopt;
  return rows[0][0].integer;
}

absl::Status EraseLane(Transaction& transaction, const std::string& id,
                       Lane lane) {
  for (const char* table : {"history", "pieces"}) {
    RETURN_IF_ERROR(
        transaction
            .Run(absl::StrCat("DELETE FROM ", table, " WHERE id = $1"),
                 {HistoryId(id, lane)})
            .status());
  }
  return transaction
      .Run(absl::StrCat("DELETE FROM lanes", kOneLane),
           {id, lane.stride, int64_t{lane.iterates}})
      .status();
}

absl::Status BeginLane(Transaction& transaction, const std::string& id,
                       const LaneProgress& progress) {
  const std::string lane_id = HistoryId(id, progress.lane);
  ASSIGN_OR_RETURN(
      const Rows begun,
      transaction.Run("SELECT 1 FROM history WHERE id = $1 LIMIT 1",
                      {lane_id}));
  if (!begun.empty()) return absl::OkStatus();
  // The copy takes at most half of the lane's room.
  RETURN_IF_ERROR(transaction
                      .Run("INSERT INTO history (id, first_round, last_round, "
                           "size, checksum, data, iterates) "
                           "SELECT $2, first_round, last_round, size, "
                           "checksum, data, iterates FROM history "
                           "WHERE id = $1 AND last_round IN (SELECT last_round "
                           "FROM (SELECT last_round, SUM(size) OVER "
                           "(ORDER BY last_round DESC) AS newer FROM history "
                           "WHERE id = $1) AS sums WHERE newer <= $3)",
                           {id, lane_id, progress.most_bytes / 2})
                      .status());
  return transaction
      .Run(
          "INSERT INTO pieces (id, value, piece, data) SELECT $2, value, "
          "piece, data FROM pieces "
          "WHERE id = $1 AND -value IN (SELECT last_round FROM history WHERE "
          "id = $2)",
          {id, lane_id})
      .status();
}

}  // namespace

absl::StatusOr<std::vector<Lane>> ListLanes(Transaction& transaction,
                                            const std::string& id) {
  ASSIGN_OR_RETURN(
      const Rows rows,
      transaction.Run("SELECT stride, iterates FROM lanes WHERE id = $1",
                      {id}));
  std::vector<Lane> lanes;
  lanes.reserve(rows.size());
  for (const Row& row : rows)
    lanes.push_back({row[0].integer, row[1].integer != 0});
  return lanes;
}

absl::StatusOr<bool> FollowLane(Transaction& transaction, const std::string& id,
                                Lane lane, int64_t next_round) {
  ASSIGN_OR_RETURN(const std::vector<Lane> lanes, ListLanes(transaction, id));
  const bool is_new = std::ranges::count(lanes, lane) == 0;
  if (is_new && lanes.size() >= kMostLanes) return false;
  RETURN_IF_ERROR(
      transaction
          .Run("INSERT INTO lanes (id, stride, iterates, next_round) VALUES "
               "($1, $2, $3, $4) ON CONFLICT (id, stride, iterates) DO UPDATE "
               "SET next_round = $4 WHERE lanes.next_round < $4",
               {id, lane.stride, int64_t{lane.iterates}, next_round})
          .status());
  return is_new;
}

absl::Status ReadLane(Transaction& transaction, const std::string& id,
                      Lane lane, int64_t from_round, Snapshot& snapshot) {
  ASSIGN_OR_RETURN(const std::optional<int64_t> next_round,
                   NextRoundOf(transaction, id, lane));
  if (!next_round) return absl::OkStatus();
  ASSIGN_OR_RETURN(snapshot.chunk,
                   ReadChunk(transaction, HistoryId(id, lane), from_round));
  snapshot.lane = {*next_round, snapshot.chunk.has_value()};
  return absl::OkStatus();
}

absl::StatusOr<bool> ExtendLane(Transaction& transaction, const std::string& id,
                                const LaneProgress& progress) {
  const Lane lane = progress.lane;
  ASSIGN_OR_RETURN(const std::optional<int64_t> next_round,
                   NextRoundOf(transaction, id, lane));
  if (!next_round) return false;
  if (progress.chunks.empty())
    RETURN_IF_ERROR(BeginLane(transaction, id, progress));
  ASSIGN_OR_RETURN(
      const int64_t dropped_to,
      ExtendHistory(
          transaction, HistoryId(id, lane), progress.chunks,
          {.bytes = progress.most_bytes, .chunk_charge = Lane::kChunkCharge}));
  if (dropped_to < *next_round) return true;
  RETURN_IF_ERROR(EraseLane(transaction, id, lane));
  return false;
}

absl::Status EraseLanes(Transaction& transaction, const std::string& id) {
  ASSIGN_OR_RETURN(const std::vector<Lane> lanes, ListLanes(transaction, id));
  for (const Lane lane : lanes)
    RETURN_IF_ERROR(EraseLane(transaction, id, lane));
  return absl::OkStatus();
}

}  // namespace saddle::server
