#ifndef SERVER_STORE_SQLITE_LINK_H_
#define SERVER_STORE_SQLITE_LINK_H_

#include <sqlite3.h>

#include <map>
#include <string>

#include "server/store/database.h"

namespace saddle::server {

// One connection to SQLite. Not thread-safe.
class SqliteLink : public Transaction {
 public:
  SqliteLink() = default;
  SqliteLink(const SqliteLink&) = delete;
  SqliteLink& operator=(const SqliteLink&) = delete;
  ~SqliteLink() override;

  // An empty path opens a database in memory.
  absl::Status Open(const std::string& path, bool read_only = false);
  absl::StatusOr<Rows> Run(
      const std::string& sql,
      const std::vector<Argument>& arguments = {}) override;
  // Runs a statement whose answer is one integer, and returns that.
  absl::StatusOr<int64_t> Number(const std::string& sql);
  absl::Status Transact(const char* begin,
                        absl::FunctionRef<absl::Status(Transaction&)> body);
  // Moves the write-ahead log into the file and gives its space back, unless a
  // long read still needs it.
  void EmptyLog();

 private:
  absl::Status Error(int code) const;

  sqlite3* handle_ = nullptr;
  std::map<std::string, sqlite3_stmt*> statements_;
};

}  // namespace saddle::server

#endif  // SERVER_STORE_SQLITE_LINK_H_
