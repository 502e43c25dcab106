#include "server/store/schema.h"

#include "core/base/status.h"
#include "server/store/pieces.h"

namespace saddle::server {
namespace {

// Entry v takes the schema from version v to v + 1. Never edit one that has
// been released: add another.
std::vector<std::vector<const char*>> Migrations() {
  return {
      {
          // `state` is a v1::State, and `summary` is a v1::Session. The columns
          // `state` and `elapsed` repeat parts of it, for queries. `due` is
          // when a running session's lease ends, or when a finished one
          // finished.
          R"(CREATE TABLE sessions (
           number {serial},
           id TEXT NOT NULL UNIQUE,
           owner TEXT NOT NULL,
           request_id TEXT,
           fingerprint {blob} NOT NULL,
           state BIGINT NOT NULL,
           summary {blob} NOT NULL,
           memory_mb BIGINT NOT NULL,
           elapsed DOUBLE PRECISION NOT NULL,
           booked DOUBLE PRECISION NOT NULL,
           fence BIGINT NOT NULL,
           due DOUBLE PRECISION NOT NULL,
           crashes BIGINT NOT NULL DEFAULT 0,
           cancel BIGINT NOT NULL DEFAULT 0,
           iterates BIGINT NOT NULL DEFAULT 0,
           UNIQUE (owner, request_id)))",
          "CREATE INDEX sessions_by_owner ON sessions (owner, number)",
          "CREATE INDEX sessions_by_state ON sessions (state, due)",
          R"(CREATE TABLE parts (
           id TEXT NOT NULL,
           part BIGINT NOT NULL,
           checksum BIGINT NOT NULL,
           data {blob} NOT NULL,
           PRIMARY KEY (id, part)))",
          R"(CREATE TABLE history (
           id TEXT NOT NULL,
           first_round BIGINT NOT NULL,
           last_round BIGINT NOT NULL,
           iterates BIGINT NOT NULL,
           size BIGINT NOT NULL,
           checksum BIGINT NOT NULL,
           data {blob} NOT NULL,
           PRIMARY KEY (id, last_round)))",
      },
      {
          // The rest of a large value, after the first piece in `parts` or
          // `history`. See pieces.h.
          R"(CREATE TABLE pieces (
           id TEXT NOT NULL,
           value BIGINT NOT NULL,
           piece BIGINT NOT NULL,
           data {blob} NOT NULL,
           PRIMARY KEY (id, value, piece)))",
          "ALTER TABLE sessions ADD COLUMN resume_id TEXT NOT NULL DEFAULT ''",
      },
      {
          // See lanes.h.
          R"(CREATE TABLE lanes (
           id TEXT NOT NULL,
           stride BIGINT NOT NULL,
           iterates BIGINT NOT NULL,
           next_round BIGINT NOT NULL,
           PRIMARY KEY (id, stride, iterates)))",
      }};
}

}  // namespace

absl::Status Migrate(Database& database) {
  const auto migrations = Migrations();
  const int64_t current = std::ssize(migrations);
  return database.Transact(
      Database::Mode::kUpkeep, [&](Transaction& transaction) -> absl::Status {
        RETURN_IF_ERROR(transaction.Serialize(0));
        ASSIGN_OR_RETURN(const int64_t found,
                         database.SchemaVersion(transaction));
        if (found == current) return absl::OkStatus();
        if (found > current || found < 0) {
          return absl::FailedPreconditionError(absl::StrCat(
              "the store has format version ", found,
              ", but this saddled knows versions up to ", current,
              ". It has been left as it is. Use a newer saddled."));
        }
        for (int64_t version = found; version < current; ++version) {
          for (const char* statement : migrations[version])
            RETURN_IF_ERROR(transaction.Run(statement).status());
        }
        if (found == 1) RETURN_IF_ERROR(CutLargeParts(transaction));
        return database.SetSchemaVersion(transaction, current);
      });
}

}  // namespace saddle::server
