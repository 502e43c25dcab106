// The small part of SQL that the store needs, so that one implementation of the
// store runs on every database.
#ifndef SERVER_STORE_DATABASE_H_
#define SERVER_STORE_DATABASE_H_

#include <cstdint>
#include <functional>
#include <memory>
#include <string>
#include <string_view>
#include <variant>
#include <vector>

#include "absl/functional/function_ref.h"
#include "absl/status/statusor.h"
#include "common/api/reasons.h"

namespace saddle::server {

struct Blob {
  std::string_view bytes;
};
using Argument = std::variant<int64_t, double, std::string_view, Blob>;

// NULL reads as zero, or as empty.
struct Cell {
  int64_t integer = 0;
  double real = 0;
  std::string bytes;
};
using Row = std::vector<Cell>;
using Rows = std::vector<Row>;

class Transaction {
 public:
  virtual ~Transaction() = default;

  // Runs one statement with the parameters $1, $2, ... These words are replaced
  // with the database's own:
  //
  //   {now}     its clock, in seconds since 1970
  //   {lock}    locks the rows selected
  //   {skip}    locks them, passing over those that are locked
  //   {blob}    the type for bytes
  //   {serial}  the type of a primary key that counts up
  virtual absl::StatusOr<Rows> Run(
      const std::string& sql, const std::vector<Argument>& arguments = {}) = 0;
  // Waits for any other transaction that has called this with the same number.
  virtual absl::Status Serialize(int64_t /*number*/) {
    return absl::OkStatus();
  }
  // Tells other processes' listeners, if the transaction commits.
  virtual absl::Status Notify(const std::string& /*message*/) {
    return absl::OkStatus();
  }
};

class Database {
 public:
  enum class Mode {
    kRead,
    kWrite,
    // A small write that adds nothing, and must work even on a full disk.
    kUpkeep,
    kDelete,  // Like kUpkeep, and then frees the disk space.
  };

  virtual ~Database() = default;

  virtual bool durable() const = 0;
  virtual bool shared() const { return false; }
  // Commits if `body` returns OK, and rolls back if not. Reads see one
  // snapshot. The body may be run again after a rollback.
  virtual absl::Status Transact(
      Mode mode, absl::FunctionRef<absl::Status(Transaction&)> body) = 0;
  // OK if there is room for new sessions.
  virtual absl::Status CheckRoom(Transaction& /*transaction*/) {
    return absl::OkStatus();
  }
  // The version of Saddle's schema, 0 in an empty database.
  virtual absl::StatusOr<int64_t> SchemaVersion(Transaction& transaction) = 0;
  virtual absl::Status SetSchemaVersion(Transaction& transaction,
                                        int64_t version) = 0;
  // Passes on what other processes Notify(), from a thread of its own.
  virtual void Listen(
      const std::function<void(const std::string&)>& /*listener*/) {}
};

// An empty path keeps the database in memory.
absl::StatusOr<std::unique_ptr<Database>> OpenSqlite(const std::string& path);
absl::Status BackUpSqlite(const std::string& path, const std::string& copy);
// Connects when it is first used, and again whenever it has to.
absl::StatusOr<std::unique_ptr<Database>> OpenPostgres(const std::string& uri,
                                                       double lease_seconds);

// Returns a Store that keeps its sessions in `database`.
absl::StatusOr<std::unique_ptr<class Store>> NewSqlStore(
    std::unique_ptr<Database> database, double lease_seconds);

inline absl::Status StoreFull() {
  return WithReason(
      reason::kStoreFull,
      absl::ResourceExhaustedError("the store is full. Nothing stored is lost. "
                                   "Free some space, or delete sessions."));
}

}  // namespace saddle::server

#endif  // SERVER_STORE_DATABASE_H_
