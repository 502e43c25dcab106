#include "server/store/records.h"

#include <zlib.h>

#include <algorithm>
#include <cmath>
#include <cstring>

#include "core/base/status.h"
#include "server/store/pieces.h"

namespace saddle::server {
namespace {

int64_t Checksum(std::string_view bytes) {
  return static_cast<int64_t>(
      crc32_z(0, reinterpret_cast<const Bytef*>(bytes.data()), bytes.size()));
}

absl::Status Damaged() {
  return absl::DataLossError(
      "the stored session is damaged: a checksum is wrong. Restore the store "
      "from a backup, or delete the session.");
}

// Returns the seconds of its time limit that the session has left.
double Booked(const v1::Session& session) {
  return std::max(0.0, session.options().time_limit_seconds() -
                           session.result().elapsed_seconds());
}

}  // namespace

std::string Summary(const v1::Session& session) {
  std::string bytes = session.SerializeAsString();
  const auto sum = static_cast<uint32_t>(Checksum(bytes));
  return bytes.append(reinterpret_cast<const char*>(&sum), sizeof(sum));
}

absl::StatusOr<v1::Session> SessionOf(const Row& row) {
  std::string_view bytes = row[1].bytes;
  uint32_t sum = 0;
  if (bytes.size() < sizeof(sum)) return Damaged();
  std::memcpy(&sum, &bytes[bytes.size() - sizeof(sum)], sizeof(sum));
  bytes.remove_suffix(sizeof(sum));
  v1::Session session;
  if (sum != Checksum(bytes) ||
      !session.ParseFromArray(bytes.data(), static_cast<int>(bytes.size())))
    return Damaged();
  if (session.id().empty())
    return absl::InternalError(session.result().error());
  session.set_state(static_cast<v1::State>(row[0].integer));
  return session;
}

absl::StatusOr<Row> FindSession(Transaction& transaction, const Key& key,
                                bool lock) {
  const std::string select =
      "SELECT state, summary FROM sessions WHERE id = $1 AND owner = $2";
  ASSIGN_OR_RETURN(
      Rows rows,
      transaction.Run(lock ? select + " {lock}" : select, {key.id, key.owner}));
  if (rows.empty()) {
    return absl::NotFoundError(absl::StrCat(
        "id is \"", key.id,
        "\", but you have no such session. List yours to see their ids."));
  }
  return std::move(rows[0]);
}

absl::StatusOr<v1::Session> ReadSession(Transaction& transaction,
                                        const Key& key, bool lock) {
  ASSIGN_OR_RETURN(const Row row, FindSession(transaction, key, lock));
  return SessionOf(row);
}

absl::StatusOr<std::optional<v1::Session>> ReadRequest(
    Transaction& transaction, const NewSession& request) {
  if (request.request_id.empty()) return std::nullopt;
  ASSIGN_OR_RETURN(
      const Rows rows,
      transaction.Run("SELECT state, summary, fingerprint FROM sessions WHERE "
                      "owner = $1 AND request_id = $2",
                      {request.owner, request.request_id}));
  if (rows.empty()) return std::nullopt;
  ASSIGN_OR_RETURN(v1::Session session, SessionOf(rows[0]));
  if (rows[0][2].bytes != request.fingerprint) {
    return absl::AlreadyExistsError(
        absl::StrCat("request_id is \"", request.request_id,
                     "\", which was used with another game or other options. "
                     "Use a new one."));
  }
  return session;
}

absl::Status WriteSession(Transaction& transaction, const v1::Session& session,
                          double due) {
  return transaction
      .Run(
          "UPDATE sessions SET state = $2, summary = $3, elapsed = $4, booked "
          "= $5, due = {now} + $6, crashes = 0 "
          "WHERE id = $1",
          {session.id(), int64_t{session.state()}, Blob{Summary(session)},
           session.result().elapsed_seconds(), Booked(session), due})
      .status();
}

absl::Status EraseSession(Transaction& transaction, const std::string& id) {
  for (const char* table : {"sessions", "parts", "history", "pieces"}) {
    RETURN_IF_ERROR(
        transaction
            .Run(absl::StrCat("DELETE FROM ", table, " WHERE id = $1"), {id})
            .status());
  }
  return absl::OkStatus();
}

absl::Status ReadParts(Transaction& transaction, const std::string& id,
                       const std::vector<Part>& wanted, Parts& parts) {
  for (const Part part : wanted) {
    ASSIGN_OR_RETURN(
        Rows rows,
        transaction.Run(
            "SELECT checksum, data FROM parts WHERE id = $1 AND part = $2",
            {id, static_cast<int64_t>(part)}));
    if (rows.empty()) continue;
    RETURN_IF_ERROR(AppendLaterPieces(
        transaction, id, static_cast<int64_t>(part), rows[0][1].bytes));
    if (rows[0][0].integer != Checksum(rows[0][1].bytes)) return Damaged();
    parts[part] = std::move(rows[0][1].bytes);
  }
  return absl::OkStatus();
}

absl::Status WriteParts(Transaction& transaction, const std::string& id,
                        const Parts& parts) {
  for (const auto& [part, bytes] : parts) {
    RETURN_IF_ERROR(
        transaction
            .Run("INSERT INTO parts (id, part, checksum, data) VALUES ($1, $2, "
                 "$3, $4) ON CONFLICT (id, part) "
                 "DO UPDATE SET checksum = excluded.checksum, data = "
                 "excluded.data",
                 {id, static_cast<int64_t>(part), Checksum(bytes),
                  FirstPiece(bytes)})
            .status());
    RETURN_IF_ERROR(
        WriteLaterPieces(transaction, id, static_cast<int64_t>(part), bytes));
  }
  return absl::OkStatus();
}

absl::StatusOr<std::optional<Chunk>> ReadChunk(Transaction& transaction,
                                               const std::string& id,
                                               int64_t from_round) {
  ASSIGN_OR_RETURN(
      Rows rows,
      transaction.Run(
          "SELECT first_round, last_round, checksum, data, iterates FROM "
          "history "
          "WHERE id = $1 AND last_round >= $2 ORDER BY last_round LIMIT 1",
          {id, from_round}));
  if (rows.empty()) return std::nullopt;
  Row& row = rows[0];
  RETURN_IF_ERROR(
      AppendLaterPieces(transaction, id, -row[1].integer, row[3].bytes));
  if (row[2].integer != Checksum(row[3].bytes)) return Damaged();
  return Chunk{row[0].integer, row[1].integer, std::move(row[3].bytes),
               row[4].integer != 0};
}

absl::StatusOr<int64_t> ExtendHistory(Transaction& transaction,
                                      const std::string& id,
                                      const std::vector<Chunk>& chunks,
                                      HistoryRoom room) {
  if (chunks.empty()) return 0;
  for (const Chunk& chunk : chunks) {
    // The chunk may be stored already, since a commit is repeated if its answer
    // was lost.
    RETURN_IF_ERROR(
        transaction
            .Run("INSERT INTO history (id, first_round, last_round, size, "
                 "checksum, data, iterates) "
                 "VALUES ($1, $2, $3, $4, $5, $6, $7) ON CONFLICT DO NOTHING",
                 {id, chunk.first, chunk.last,
                  std::ssize(chunk.rounds) + room.chunk_charge,
                  Checksum(chunk.rounds), FirstPiece(chunk.rounds),
                  int64_t{chunk.iterates}})
            .status());
    RETURN_IF_ERROR(
        WriteLaterPieces(transaction, id, -chunk.last, chunk.rounds));
  }
  // The oldest chunks go when there is no room for them. So do those before a
  // gap, so that a reader who starts at the oldest misses nothing after it.
  ASSIGN_OR_RETURN(
      const Rows dropped,
      transaction.Run(
          "DELETE FROM history WHERE id = $1 AND last_round < $2 AND "
          "(last_round <= ("
          "SELECT MAX(last_round) FROM (SELECT last_round, SUM(size) OVER "
          "(ORDER BY last_round DESC) AS newer "
          "FROM history WHERE id = $1) AS sums WHERE newer > $3) OR "
          "(last_round < $4 AND NOT EXISTS (SELECT 1 FROM history WHERE id = "
          "$1 "
          "AND last_round = $4))) RETURNING last_round, size",
          {id, std::min(room.keep_from, chunks.back().last), room.bytes,
           chunks.front().first - 1}));
  int64_t dropped_to = 0;
  for (const Row& row : dropped) {
    dropped_to = std::max(dropped_to, row[0].integer);
    if (row[1].integer >= int64_t{kPieceBytes})
      RETURN_IF_ERROR(EraseLaterPieces(transaction, id, -row[0].integer));
  }
  return dropped_to;
}

absl::Status CheckAllowance(Transaction& transaction, const std::string& owner,
                            const v1::Session& session,
                            const Allowance& allowance) {
  ASSIGN_OR_RETURN(
      const Rows rows,
      transaction.Run(
          "SELECT COUNT(*), COUNT(*) FILTER (WHERE owner = $1), SUM(booked), "
          "SUM(booked) FILTER (WHERE owner = $1) FROM sessions WHERE state IN "
          "(1, 2)",
          {owner}));
  const Row& used = rows[0];
  RETURN_IF_ERROR(allowance.sessions.Check("unfinished sessions",
                                           "--max-sessions", 1, used[0].integer,
                                           used[1].integer));
  return allowance.booked_seconds.Check(
      "seconds of solving time", "--max-booked-seconds",
      std::llround(Booked(session)), std::llround(used[2].real),
      std::llround(used[3].real));
}

}  // namespace saddle::server
