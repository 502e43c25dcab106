// Large values are stored in pieces. A database may limit a value's size, and
// PostgreSQL counts the upload of one as time idle in a transaction.
//
// A value's own row has its first piece, and the table `pieces` has the rest. A
// piece of any size but kPieceBytes is the last. In that table, `value` is a
// part's number, or minus a chunk's last round.
#ifndef SERVER_STORE_PIECES_H_
#define SERVER_STORE_PIECES_H_

#include <string>
#include <string_view>

#include "server/store/database.h"

namespace saddle::server {

// At 1 MB/s a piece takes an eighth of the shortest idle limit. Stored values
// depend on this number, so it cannot change.
inline constexpr size_t kPieceBytes = 256 << 10;

inline Blob FirstPiece(std::string_view bytes) {
  return {bytes.substr(0, kPieceBytes)};
}
absl::Status WriteLaterPieces(Transaction& transaction, const std::string& id,
                              int64_t value, std::string_view bytes);
absl::Status EraseLaterPieces(Transaction& transaction, const std::string& id,
                              int64_t value);
// Completes a stored value. On entry, `bytes` holds its first piece.
absl::Status AppendLaterPieces(Transaction& transaction, const std::string& id,
                               int64_t value, std::string& bytes);

// Format 1 stored each part whole. This splits into pieces the parts that are
// large enough to be a problem for pg_dump.
absl::Status CutLargeParts(Transaction& transaction);

}  // namespace saddle::server

#endif  // SERVER_STORE_PIECES_H_
