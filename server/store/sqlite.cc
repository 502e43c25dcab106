// SQLite, in memory or in a file. A file is in WAL mode and synced at every
// commit, and reads have a connection of their own so that none waits for a
// sync.
#include <fcntl.h>
#include <sqlite3.h>
#include <sys/file.h>
#include <unistd.h>

#include <cerrno>
#include <cstring>
#include <map>
#include <mutex>
#include <utility>

#include "absl/strings/str_replace.h"
#include "core/base/status.h"
#include "server/base/resources.h"
#include "server/store/database.h"

namespace saddle::server {
namespace {

constexpr int64_t kApplicationId = 0x5361646c;  // "Sadl"

class Connection : public Transaction {
 public:
  Connection() = default;
  Connection(const Connection&) = delete;
  Connection& operator=(const Connection&) = delete;
  ~Connection() override {
    for (const auto& [sql, statement] : statements_)
      sqlite3_finalize(statement);
    sqlite3_close(handle_);
  }

  absl::Status Open(const std::string& path) {
    const int code = sqlite3_open_v2(
        path.c_str(), &handle_,
        SQLITE_OPEN_READWRITE | SQLITE_OPEN_CREATE | SQLITE_OPEN_NOMUTEX,
        nullptr);
    if (code != SQLITE_OK) return Error(code);
    sqlite3_busy_timeout(handle_, 5000);
    return absl::OkStatus();
  }

  absl::StatusOr<Rows> Run(const std::string& sql,
                           const std::vector<Argument>& arguments) override {
    sqlite3_stmt*& statement = statements_[sql];
    if (statement == nullptr) {
      const std::string text = absl::StrReplaceAll(
          sql, {{"$", "?"},
                {"{now}", "((julianday('now') - 2440587.5) * 86400)"},
                {"{lock}", ""},
                {"{skip}", ""},
                {"{blob}", "BLOB"},
                {"{serial}", "INTEGER PRIMARY KEY AUTOINCREMENT"}});
      const int code =
          sqlite3_prepare_v2(handle_, text.c_str(), -1, &statement, nullptr);
      if (code != SQLITE_OK) return Error(code);
    }
    int code = SQLITE_OK;
    for (size_t i = 0; i < arguments.size() && code == SQLITE_OK; ++i) {
      code = Bind(statement, static_cast<int>(i) + 1, arguments[i]);
    }
    Rows rows;
    if (code == SQLITE_OK) {
      while ((code = sqlite3_step(statement)) == SQLITE_ROW)
        rows.push_back(RowOf(statement));
    }
    const absl::Status status =
        code == SQLITE_DONE ? absl::OkStatus() : Error(code);
    sqlite3_reset(statement);
    sqlite3_clear_bindings(statement);
    RETURN_IF_ERROR(status);
    return rows;
  }

  absl::Status Transact(const char* begin,
                        absl::FunctionRef<absl::Status(Transaction&)> body) {
    const std::lock_guard lock(mutex_);
    absl::Status status = Run(begin, {}).status();
    if (status.ok()) status = body(*this);
    if (status.ok()) status = Run("COMMIT", {}).status();
    if (sqlite3_get_autocommit(handle_) == 0) Run("ROLLBACK", {}).IgnoreError();
    return status;
  }

 private:
  static int Bind(sqlite3_stmt* statement, int at, const Argument& argument) {
    // A null pointer would bind NULL.
    const auto data = [](std::string_view bytes) {
      return bytes.empty() ? "" : bytes.data();
    };
    if (const auto* number = std::get_if<int64_t>(&argument))
      return sqlite3_bind_int64(statement, at, *number);
    if (const auto* real = std::get_if<double>(&argument))
      return sqlite3_bind_double(statement, at, *real);
    if (const auto* blob = std::get_if<Blob>(&argument)) {
      return sqlite3_bind_blob64(statement, at, data(blob->bytes),
                                 blob->bytes.size(), SQLITE_STATIC);
    }
    const auto text = std::get<std::string_view>(argument);
    return sqlite3_bind_text64(statement, at, data(text), text.size(),
                               SQLITE_STATIC, SQLITE_UTF8);
  }

  static Row RowOf(sqlite3_stmt* statement) {
    Row row(sqlite3_column_count(statement));
    for (int i = 0; i < std::ssize(row); ++i) {
      if (const int type = sqlite3_column_type(statement, i);
          type == SQLITE_INTEGER || type == SQLITE_FLOAT) {
        row[i].integer = sqlite3_column_int64(statement, i);
        row[i].real = sqlite3_column_double(statement, i);
      } else if (const void* bytes = sqlite3_column_blob(statement, i)) {
        row[i].bytes.assign(static_cast<const char*>(bytes),
                            sqlite3_column_bytes(statement, i));
      }
    }
    return row;
  }

  absl::Status Error(int code) const {
    const int reason = errno;
    const std::string cause = sqlite3_errmsg(handle_);
    if ((code & 0xff) == SQLITE_IOERR &&
        (reason == ENOSPC || reason == EDQUOT || reason == EFBIG))
      code = SQLITE_FULL;
    switch (code & 0xff) {
      case SQLITE_FULL:
      case SQLITE_NOMEM:
        return absl::ResourceExhaustedError(
            "the store is full: " + cause +
            ". Nothing stored is lost. Free some space, or delete sessions.");
      case SQLITE_TOOBIG:
        return absl::ResourceExhaustedError(
            "the store cannot hold a part of over 1 GB. Use a smaller game.");
      case SQLITE_CORRUPT:
      case SQLITE_NOTADB:
        return absl::DataLossError(
            "the store is damaged, or is not a Saddle store: " + cause +
            ". It has been left as it is. Restore a backup, or name another "
            "file.");
      case SQLITE_ERROR:
      case SQLITE_CONSTRAINT:
        return absl::InternalError("the store refused a statement: " + cause +
                                   ".");
      default:
        return absl::UnavailableError(
            "the store cannot be used: " + cause +
            ". Check the file's folder, permissions and disk space.");
    }
  }

  std::mutex mutex_;
  sqlite3* handle_ = nullptr;
  std::map<std::string, sqlite3_stmt*> statements_;
};

// Keeps a second server off the file. It must outlive the connections, since
// closing any descriptor of a file drops SQLite's own locks on it.
class FileLock {
 public:
  FileLock() = default;
  FileLock(const FileLock&) = delete;
  FileLock& operator=(const FileLock&) = delete;
  ~FileLock() {
    if (descriptor_ >= 0) close(descriptor_);
  }

  absl::Status Take(const std::string& path) {
    descriptor_ = open(path.c_str(), O_RDWR | O_CREAT | O_CLOEXEC, 0600);
    if (descriptor_ < 0) {
      return absl::FailedPreconditionError(absl::StrCat(
          "cannot open the store ", path, ": ", std::strerror(errno),
          ". Check its folder and permissions."));
    }
    if (flock(descriptor_, LOCK_EX | LOCK_NB) == 0) return absl::OkStatus();
    return absl::FailedPreconditionError(
        "another saddled is using the store " + path +
        ". Stop it, or use PostgreSQL to run several.");
  }

 private:
  int descriptor_ = -1;
};

class Sqlite : public Database {
 public:
  absl::Status Open(const std::string& path) {
    durable_ = !path.empty();
    // A plain path, even if SQLite would take it for a URI or for ":memory:".
    const std::string name = !durable_        ? ":memory:"
                             : path[0] == '/' ? path
                                              : "./" + path;
    if (durable_) RETURN_IF_ERROR(lock_.Take(path));
    RETURN_IF_ERROR(writer_.Open(name));
    RETURN_IF_ERROR(writer_.Run("PRAGMA secure_delete = OFF", {}).status());
    if (!durable_) return absl::OkStatus();
    RETURN_IF_ERROR(Inspect());
    for (const char* pragma :
         {"PRAGMA journal_mode = WAL", "PRAGMA synchronous = FULL",
          "PRAGMA journal_size_limit = 67108864", "PRAGMA temp_store = MEMORY"})
      RETURN_IF_ERROR(writer_.Run(pragma, {}).status());
    return reader_.Open(name);
  }

  bool durable() const override { return durable_; }

  absl::Status Transact(
      Mode mode, absl::FunctionRef<absl::Status(Transaction&)> body) override {
    if (mode == Mode::kWrite) return writer_.Transact("BEGIN IMMEDIATE", body);
    return (durable_ ? reader_ : writer_).Transact("BEGIN", body);
  }

  absl::Status CheckRoom(Transaction& transaction) override {
    if (durable()) return absl::OkStatus();
    ASSIGN_OR_RETURN(
        const Rows used,
        transaction.Run(
            "SELECT (page_count - freelist_count) * page_size FROM "
            "pragma_page_count, pragma_freelist_count, pragma_page_size"));
    if (Megabytes(used[0][0].real) <= room_mb_) return absl::OkStatus();
    return absl::ResourceExhaustedError(absl::StrCat(
        "the sessions kept in memory have passed the limit of ", room_mb_,
        " MB. Delete some, or use --store sqlite:FILE."));
  }

  absl::StatusOr<int64_t> SchemaVersion(Transaction& transaction) override {
    ASSIGN_OR_RETURN(const Rows rows, transaction.Run("PRAGMA user_version"));
    return rows[0][0].integer;
  }

  absl::Status SetSchemaVersion(Transaction& transaction,
                                int64_t version) override {
    RETURN_IF_ERROR(
        transaction
            .Run(absl::StrCat("PRAGMA application_id = ", kApplicationId))
            .status());
    return transaction.Run(absl::StrCat("PRAGMA user_version = ", version))
        .status();
  }

 private:
  // Before anything is written.
  absl::Status Inspect() {
    ASSIGN_OR_RETURN(const Rows rows,
                     writer_.Run("SELECT application_id, (SELECT COUNT(*) FROM "
                                 "sqlite_schema) FROM pragma_application_id",
                                 {}));
    if (rows[0][0].integer != kApplicationId && rows[0][1].integer > 0) {
      return absl::FailedPreconditionError(
          "the file is an SQLite database, but not a Saddle store. It has been "
          "left as it is. Name another file.");
    }
    ASSIGN_OR_RETURN(const Rows faults,
                     writer_.Run("PRAGMA quick_check(1)", {}));
    if (faults[0][0].bytes == "ok") return absl::OkStatus();
    return absl::DataLossError(
        "the store is damaged: " + faults[0][0].bytes +
        ". It has been left as it is. Restore a backup, or name another file.");
  }

  bool durable_ = false;
  int64_t room_mb_ = AvailableMegabytes() / 6;
  FileLock lock_;
  Connection writer_;
  Connection reader_;
};

}  // namespace

absl::StatusOr<std::unique_ptr<Database>> OpenSqlite(const std::string& path) {
  auto database = std::make_unique<Sqlite>();
  RETURN_IF_ERROR(database->Open(path));
  return database;
}

}  // namespace saddle::server
