#include "server/store/sqlite_link.h"

#include <cerrno>

#include "absl/strings/str_replace.h"
#include "core/base/status.h"

namespace saddle::server {
namespace {

// How long to wait for another connection's lock. The short wait is for
// EmptyLog(), which a long backup may block.
constexpr int kPatienceMs = 5000;
constexpr int kShortPatienceMs = 50;

int Bind(sqlite3_stmt* statement, int at, const Argument& argument) {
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

Row RowOf(sqlite3_stmt* statement) {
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

}  // namespace

SqliteLink::~SqliteLink() {
  for (const auto& [sql, statement] : statements_) sqlite3_finalize(statement);
  sqlite3_close(handle_);
}

absl::Status SqliteLink::Open(const std::string& path, bool read_only) {
  // The prefix "./" keeps SQLite from taking a relative path for a URI, or for
  // ":memory:".
  const std::string name = path.empty()     ? ":memory:"
                           : path[0] == '/' ? path
                                            : "./" + path;
  const int access = read_only ? SQLITE_OPEN_READONLY
                               : SQLITE_OPEN_READWRITE | SQLITE_OPEN_CREATE;
  const int code = sqlite3_open_v2(name.c_str(), &handle_,
                                   access | SQLITE_OPEN_NOMUTEX, nullptr);
  if (code != SQLITE_OK) return Error(code);
  sqlite3_busy_timeout(handle_, kPatienceMs);
  return absl::OkStatus();
}

absl::StatusOr<Rows> SqliteLink::Run(const std::string& sql,
                                     const std::vector<Argument>& arguments) {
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

absl::StatusOr<int64_t> SqliteLink::Number(const std::string& sql) {
  ASSIGN_OR_RETURN(const Rows rows, Run(sql));
  return rows[0][0].integer;
}

absl::Status SqliteLink::Transact(
    const char* begin, absl::FunctionRef<absl::Status(Transaction&)> body) {
  absl::Status status = Run(begin, {}).status();
  if (status.ok()) status = body(*this);
  if (status.ok()) status = Run("COMMIT", {}).status();
  if (sqlite3_get_autocommit(handle_) == 0) Run("ROLLBACK", {}).IgnoreError();
  return status;
}

void SqliteLink::EmptyLog() {
  sqlite3_busy_timeout(handle_, kShortPatienceMs);
  sqlite3_wal_checkpoint_v2(handle_, nullptr, SQLITE_CHECKPOINT_TRUNCATE,
                            nullptr, nullptr);
  sqlite3_busy_timeout(handle_, kPatienceMs);
}

absl::Status SqliteLink::Error(int code) const {
  const int reason = errno;
  const std::string cause = sqlite3_errmsg(handle_);
  if ((code & 0xff) == SQLITE_IOERR &&
      (reason == ENOSPC || reason == EDQUOT || reason == EFBIG))
    code = SQLITE_FULL;
  switch (code & 0xff) {
    case SQLITE_FULL:
    case SQLITE_NOMEM:
      return StoreFull();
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
      return WithReason(
          reason::kStoreAway,
          absl::UnavailableError(
              "the store cannot be used: " + cause +
              ". Check the file's folder, permissions and disk space."));
  }
}

}  // namespace saddle::server
