#include "server/store/store.h"

#include <utility>

#include "core/base/random.h"
#include "core/base/status.h"
#include "server/store/database.h"

namespace saddle::server {
namespace {

absl::StatusOr<std::unique_ptr<Database>> OpenDatabase(
    const std::string& location, double lease_seconds) {
  if (location.starts_with("postgresql://") ||
      location.starts_with("postgres://"))
    return OpenPostgres(location, lease_seconds);
  if (location == "memory") return OpenSqlite("");
  if (location.starts_with("sqlite:") && location.size() > 7)
    return OpenSqlite(location.substr(7));
  // The value is not repeated, since it may hold a password.
  return Invalid(
      "--store is not understood. Give memory, sqlite:FILE or "
      "postgresql://...");
}

}  // namespace

std::string NewSessionId() {
  return absl::StrCat(absl::Hex(Random(std::nullopt).Bits(), absl::kZeroPad16));
}

void MarkStopped(const absl::Status& cause, v1::Session& session) {
  session.set_state(v1::STATE_FINISHED);
  session.mutable_result()->set_status(
      absl::IsCancelled(cause) ? v1::STATUS_CANCELLED : v1::STATUS_FAILED);
  session.mutable_result()->set_error(std::string(cause.message()));
}

absl::StatusOr<std::unique_ptr<Store>> OpenStore(const std::string& location,
                                                 double lease_seconds) {
  ASSIGN_OR_RETURN(auto database, OpenDatabase(location, lease_seconds));
  return NewSqlStore(std::move(database), lease_seconds);
}

absl::Status BackUpStore(const std::string& location, const std::string& copy) {
  if (location.starts_with("sqlite:"))
    return BackUpSqlite(location.substr(7), copy);
  return Invalid(
      "--backup copies an SQLite store. Give --store sqlite:FILE, or use "
      "pg_dump for PostgreSQL.");
}

}  // namespace saddle::server
