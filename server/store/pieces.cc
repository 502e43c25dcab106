#include "server/store/pieces.h"

#include "core/base/status.h"

namespace saddle::server {

absl::Status EraseLaterPieces(Transaction& transaction, const std::string& id,
                              int64_t value) {
  return transaction
      .Run("DELETE FROM pieces WHERE id = $1 AND value = $2", {id, value})
      .status();
}

absl::Status WriteLaterPieces(Transaction& transaction, const std::string& id,
                              int64_t value, std::string_view bytes) {
  if (bytes.size() < kPieceBytes) return absl::OkStatus();
  RETURN_IF_ERROR(EraseLaterPieces(transaction, id, value));
  for (int64_t piece = 1; bytes.size() >= kPieceBytes; ++piece) {
    bytes.remove_prefix(kPieceBytes);
    RETURN_IF_ERROR(transaction
                        .Run("INSERT INTO pieces VALUES ($1, $2, $3, $4)",
                             {id, value, piece, FirstPiece(bytes)})
                        .status());
  }
  return absl::OkStatus();
}

absl::Status AppendLaterPieces(Transaction& transaction, const std::string& id,
                               int64_t value, std::string& bytes) {
  for (int64_t piece = 1; bytes.size() == piece * kPieceBytes; ++piece) {
    ASSIGN_OR_RETURN(const Rows rows,
                     transaction.Run("SELECT data FROM pieces WHERE id = $1 "
                                     "AND value = $2 AND piece = $3",
                                     {id, value, piece}));
    if (!rows.empty()) bytes += rows[0][0].bytes;
  }
  return absl::OkStatus();
}

absl::Status CutLargeParts(Transaction& transaction) {
  // Smaller parts do no harm whole, and rewriting them all could need as much
  // disk again.
  constexpr int64_t kLarge = 8 << 20;
  ASSIGN_OR_RETURN(
      const Rows large,
      transaction.Run("SELECT id, part FROM parts WHERE length(data) > $1",
                      {kLarge}));
  for (const Row& row : large) {
    const std::string& id = row[0].bytes;
    const int64_t part = row[1].integer;
    ASSIGN_OR_RETURN(
        const Rows whole,
        transaction.Run("SELECT data FROM parts WHERE id = $1 AND part = $2",
                        {id, part}));
    const std::string& bytes = whole[0][0].bytes;
    RETURN_IF_ERROR(
        transaction
            .Run("UPDATE parts SET data = $3 WHERE id = $1 AND part = $2",
                 {id, part, FirstPiece(bytes)})
            .status());
    RETURN_IF_ERROR(WriteLaterPieces(transaction, id, part, bytes));
  }
  return absl::OkStatus();
}

}  // namespace saddle::server
