#ifndef SERVER_STORE_POSTGRES_LINK_H_
#define SERVER_STORE_POSTGRES_LINK_H_

#include <libpq-fe.h>

#include <map>
#include <memory>
#include <string>

#include "server/store/database.h"

namespace saddle::server {

// One connection to PostgreSQL. No call waits for ever, and every failure of
// the database or the network is UNAVAILABLE. Not thread-safe.
class PostgresLink : public Transaction {
 public:
  // The database ends a transaction that is left idle for `idle_seconds`, so a
  // paused replica cannot keep its locks.
  static absl::StatusOr<std::unique_ptr<PostgresLink>> Connect(
      const std::string& uri, double idle_seconds);
  explicit PostgresLink(PGconn* connection)
      : connection_(connection, PQfinish) {}

  absl::StatusOr<Rows> Run(
      const std::string& sql,
      const std::vector<Argument>& arguments = {}) override;
  absl::Status Serialize(int64_t number) override;
  absl::Status Notify(const std::string& message) override;

  // Returns the notifications that arrive within `seconds`. Run LISTEN first.
  absl::StatusOr<std::vector<std::string>> Notifications(double seconds);
  // Whether it is connected, and in no transaction.
  bool idle() const {
    return !broken_ && PQtransactionStatus(connection_.get()) == PQTRANS_IDLE;
  }

  // Returns whether the database was read-only at the last statement.
  bool read_only() const;

 private:
  absl::StatusOr<Rows> Await(int sent);
  absl::Status Lost(const char* cause);

  std::unique_ptr<PGconn, decltype(&PQfinish)> connection_;
  std::map<std::string, std::string> prepared_;
  bool broken_ = false;
};

}  // namespace saddle::server

#endif  // SERVER_STORE_POSTGRES_LINK_H_
