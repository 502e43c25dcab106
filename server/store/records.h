// The store's rows, read and written inside a transaction. Large values carry a
// CRC-32, so that damage is reported and never served.
#ifndef SERVER_STORE_RECORDS_H_
#define SERVER_STORE_RECORDS_H_

#include "server/store/database.h"
#include "server/store/store.h"

namespace saddle::server {

// Returns the value of the `summary` column: the serialised session, followed
// by its checksum.
std::string Summary(const v1::Session& session);
// Returns the session in a row whose first columns are `state, summary`. The
// summary of a barred request has no id, and its error is returned as INTERNAL.
absl::StatusOr<v1::Session> SessionOf(const Row& row);

// Returns the session's `state, summary`, or NOT_FOUND if the owner has none
// with that id.
absl::StatusOr<Row> FindSession(Transaction& transaction, const Key& key,
                                bool lock);
absl::StatusOr<v1::Session> ReadSession(Transaction& transaction,
                                        const Key& key, bool lock);
// Does the work of Store::FindRequest().
absl::StatusOr<std::optional<v1::Session>> ReadRequest(
    Transaction& transaction, const NewSession& request);
// Stores the session's summary, and the columns that repeat parts of it. The
// column `due` is set to `due` seconds from now.
absl::Status WriteSession(Transaction& transaction, const v1::Session& session,
                          double due);
absl::Status EraseSession(Transaction& transaction, const std::string& id);

absl::Status ReadParts(Transaction& transaction, const std::string& id,
                       const std::vector<Part>& wanted, Parts& parts);
absl::Status WriteParts(Transaction& transaction, const std::string& id,
                        const Parts& parts);

absl::StatusOr<std::optional<Chunk>> ReadChunk(Transaction& transaction,
                                               const std::string& id,
                                               int64_t from_round);
// The oldest chunks go when a history passes `bytes`, except the newest one and
// those with rounds from `keep_from`.
struct HistoryRoom {
  int64_t bytes = 0;
  // Each chunk is charged this much extra, which bounds their number.
  int64_t chunk_charge = 1024;
  int64_t keep_from = INT64_MAX;
};
// Appends `chunks` to the history, and drops old chunks as `room` requires.
// Returns the last round that it dropped, or 0.
absl::StatusOr<int64_t> ExtendHistory(Transaction& transaction,
                                      const std::string& id,
                                      const std::vector<Chunk>& chunks,
                                      HistoryRoom room);

// Returns RESOURCE_EXHAUSTED if adding `session` to the unfinished sessions
// would exceed the allowance, in total or for `owner`.
absl::Status CheckAllowance(Transaction& transaction, const std::string& owner,
                            const v1::Session& session,
                            const Allowance& allowance);

}  // namespace saddle::server

#endif  // SERVER_STORE_RECORDS_H_
