#include "server/store/postgres_link.h"

#include <endian.h>
#include <poll.h>

#include <algorithm>
#include <array>
#include <bit>
#include <cstring>
#include <utility>

#include "absl/strings/ascii.h"
#include "absl/strings/match.h"
#include "absl/strings/str_replace.h"
#include "core/base/status.h"
#include "server/base/private_cause.h"

namespace saddle::server {
namespace {

// The longest that the database may be silent in the middle of a statement.
constexpr int kSilenceMs = 30'000;
// Keeps Saddle's advisory locks apart from other programs'.
constexpr int64_t kLockBase = int64_t{0x5361646c} << 32;

enum Type : Oid { kBytes = 17, kInteger = 20, kText = 25, kReal = 701 };

// libpq has no codes for a failure to connect. These words in its text mean
// that trying again will not help.
constexpr std::array kWordsOfAMistake{"does not exist",
                                      "authentication failed",
                                      "no password supplied",
                                      "pg_hba.conf",
                                      "not permitted to log in",
                                      "permission denied for",
                                      "does not support SSL",
                                      "certificate",
                                      "invalid "};

// libpq's and the database's texts name hosts, roles and databases, so callers
// never get them.
absl::Status Because(absl::string_view cause, absl::Status status) {
  return WithPrivateCause(
      absl::StripAsciiWhitespace(cause.substr(0, cause.find('\n'))),
      std::move(status));
}

absl::Status Away(absl::string_view cause) {
  return Because(cause,
                 WithReason(reason::kStoreAway,
                            absl::UnavailableError(
                                "the database is not available. Try again.")));
}

absl::Status CannotConnect(PGconn* connection) {
  std::string cause = PQerrorMessage(connection);
  const bool mistake = std::ranges::any_of(
      kWordsOfAMistake,
      [&](const char* words) { return absl::StrContains(cause, words); });
  if (const char* password = PQpass(connection);
      password != nullptr && *password != '\0')
    cause = absl::StrReplaceAll(cause, {{password, "***"}});
  if (!mistake) return Away(cause);
  return Because(
      cause,
      WithReason(
          reason::kStoreMisconfigured,
          absl::UnavailableError(
              "the database refuses the server's settings. The operator must "
              "check the role, password, database and sslmode in --store.")));
}

absl::Status ErrorOf(const PGresult* result) {
  const char* state = PQresultErrorField(result, PG_DIAG_SQLSTATE);
  const char* cause = PQresultErrorField(result, PG_DIAG_MESSAGE_PRIMARY);
  if (state == nullptr || cause == nullptr)
    return Away(PQresultErrorMessage(result));
  const std::string_view code = state;
  if (code == "53100") return Because(cause, StoreFull());
  if (code == "XX001" || code == "XX002")
    return Because(
        cause, absl::DataLossError("the store is damaged. Restore a backup."));
  // These classes of SQLSTATE are bad data (22), a broken constraint (23), a
  // bad statement or a missing right (42), and a fixed limit (54).
  if (code.starts_with("22") || code.starts_with("23") ||
      code.starts_with("42") || code.starts_with("54")) {
    return Because(cause, absl::InternalError(
                              "the store refused a statement. Give Saddle a "
                              "database of its own, which its user owns."));
  }
  return Away(cause);
}

Rows RowsOf(const PGresult* result) {
  Rows rows(PQntuples(result), Row(PQnfields(result)));
  for (int i = 0; i < std::ssize(rows); ++i) {
    for (int j = 0; j < std::ssize(rows[i]); ++j) {
      Cell& cell = rows[i][j];
      const Oid type = PQftype(result, j);
      uint64_t bits = 0;
      if ((type != kInteger && type != kReal) ||
          PQgetlength(result, i, j) != sizeof(bits)) {
        cell.bytes.assign(PQgetvalue(result, i, j), PQgetlength(result, i, j));
        continue;
      }
      std::memcpy(&bits, PQgetvalue(result, i, j), sizeof(bits));
      if (type == kInteger) cell.integer = static_cast<int64_t>(be64toh(bits));
      cell.real = type == kInteger ? static_cast<double>(cell.integer)
                                   : std::bit_cast<double>(be64toh(bits));
    }
  }
  return rows;
}

// Arguments in the binary format.
struct Parameters {
  explicit Parameters(const std::vector<Argument>& arguments)
      : formats(arguments.size(), 1) {
    numbers.reserve(arguments.size());
    for (const Argument& argument : arguments) {
      if (const auto* integer = std::get_if<int64_t>(&argument)) {
        AddNumber(kInteger, static_cast<uint64_t>(*integer));
      } else if (const auto* real = std::get_if<double>(&argument)) {
        AddNumber(kReal, std::bit_cast<uint64_t>(*real));
      } else if (const auto* blob = std::get_if<Blob>(&argument)) {
        Add(kBytes, blob->bytes);
      } else {
        Add(kText, std::get<std::string_view>(argument));
      }
    }
  }

  void AddNumber(Type type, uint64_t bits) {
    Add(type,
        {reinterpret_cast<const char*>(&numbers.emplace_back(htobe64(bits))),
         sizeof(bits)});
  }
  void Add(Type type, std::string_view bytes) {
    types.push_back(type);
    values.push_back(
        bytes.empty() ? "" : bytes.data());  // A null pointer would be NULL.
    lengths.push_back(static_cast<int>(bytes.size()));
  }

  std::vector<int> formats;
  std::vector<uint64_t> numbers;
  std::vector<Oid> types;
  std::vector<const char*> values;
  std::vector<int> lengths;
};

}  // namespace

absl::StatusOr<std::unique_ptr<PostgresLink>> PostgresLink::Connect(
    const std::string& uri, double idle_seconds) {
  // The URI comes last, so that it overrides these.
  const std::array<const char*, 8> keys{"target_session_attrs",
                                        "connect_timeout",
                                        "tcp_user_timeout",
                                        "keepalives_idle",
                                        "keepalives_interval",
                                        "application_name",
                                        "dbname",
                                        nullptr};
  const std::array<const char*, 8> values{
      "read-write", "3", "10000", "5", "2", "saddled", uri.c_str(), nullptr};
  auto link = std::make_unique<PostgresLink>(
      PQconnectdbParams(keys.data(), values.data(), 1));
  PGconn* connection = link->connection_.get();
  if (PQstatus(connection) != CONNECTION_OK ||
      PQsetnonblocking(connection, 1) != 0)
    return CannotConnect(connection);
  PQsetNoticeProcessor(
      connection, [](void*, const char*) {}, nullptr);
  RETURN_IF_ERROR(
      link
          ->Await(PQsendQuery(
              connection,
              absl::StrCat("SET client_encoding = 'UTF8'; SET jit = off; SET "
                           "idle_in_transaction_session_timeout = ",
                           static_cast<int>(1000 * idle_seconds))
                  .c_str()))
          .status());
  // LZ4 is much faster than the default compression. A database that lacks it
  // refuses the setting, which does no harm.
  link->Run("SET default_toast_compression = lz4").IgnoreError();
  return link;
}

absl::StatusOr<Rows> PostgresLink::Run(const std::string& sql,
                                       const std::vector<Argument>& arguments) {
  if (broken_) return Away("the connection was lost");
  const Parameters parameters(arguments);
  const int count = static_cast<int>(arguments.size());
  if (!prepared_.contains(sql)) {
    const std::string name = absl::StrCat("s", prepared_.size());
    const std::string text = absl::StrReplaceAll(
        sql, {{"{now}", "date_part('epoch', statement_timestamp())"},
              {"{lock}", "FOR UPDATE"},
              {"{skip}", "FOR UPDATE SKIP LOCKED"},
              {"{blob}", "BYTEA"},
              {"{serial}", "BIGINT GENERATED ALWAYS AS IDENTITY PRIMARY KEY"}});
    RETURN_IF_ERROR(
        Await(PQsendPrepare(connection_.get(), name.c_str(), text.c_str(),
                            count, parameters.types.data()))
            .status());
    prepared_[sql] = name;
  }
  return Await(PQsendQueryPrepared(connection_.get(), prepared_[sql].c_str(),
                                   count, parameters.values.data(),
                                   parameters.lengths.data(),
                                   parameters.formats.data(), 1));
}

bool PostgresLink::read_only() const {
  return std::ranges::any_of(
      std::array{"default_transaction_read_only", "in_hot_standby"},
      [&](const char* name) {
        const char* value = PQparameterStatus(connection_.get(), name);
        return value != nullptr && std::string_view(value) == "on";
      });
}

absl::Status PostgresLink::Lost(const char* cause) {
  broken_ = true;
  return Away(cause);
}

absl::StatusOr<Rows> PostgresLink::Await(int sent) {
  PGconn* connection = connection_.get();
  if (sent == 0) return Lost(PQerrorMessage(connection));
  absl::StatusOr<Rows> rows = Rows();
  while (true) {
    const int unsent = PQflush(connection);
    if (unsent < 0) return Lost(PQerrorMessage(connection));
    if (unsent > 0 || PQisBusy(connection) != 0) {
      pollfd socket{PQsocket(connection),
                    static_cast<int16_t>(POLLIN | (unsent > 0 ? POLLOUT : 0)),
                    0};
      if (socket.fd < 0 || poll(&socket, 1, kSilenceMs) == 0)
        return Lost("it does not answer");
      if (PQconsumeInput(connection) == 0)
        return Lost(PQerrorMessage(connection));
      continue;
    }
    const std::unique_ptr<PGresult, decltype(&PQclear)> result(
        PQgetResult(connection), PQclear);
    if (!result) return rows;
    if (!rows.ok()) continue;
    if (PQresultStatus(result.get()) == PGRES_FATAL_ERROR) {
      rows = ErrorOf(result.get());
      // A new connection may do better, as after a failover.
      broken_ = absl::IsUnavailable(rows.status());
    } else {
      rows = RowsOf(result.get());
    }
  }
}

absl::Status PostgresLink::Serialize(int64_t number) {
  return Run("SELECT pg_advisory_xact_lock($1)", {kLockBase + number}).status();
}

absl::Status PostgresLink::Notify(const std::string& message) {
  return Run("SELECT pg_notify('saddle', $1)", {message}).status();
}

absl::StatusOr<std::vector<std::string>> PostgresLink::Notifications(
    double seconds) {
  pollfd socket{PQsocket(connection_.get()), POLLIN, 0};
  poll(&socket, 1, static_cast<int>(1000 * seconds));
  if (PQconsumeInput(connection_.get()) == 0)
    return Lost(PQerrorMessage(connection_.get()));
  std::vector<std::string> messages;
  while (PGnotify* notification = PQnotifies(connection_.get())) {
    messages.emplace_back(notification->extra);
    PQfreemem(notification);
  }
  return messages;
}

}  // namespace saddle::server
