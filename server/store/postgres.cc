// PostgreSQL: a small pool of connections, and one more that listens.
#include <algorithm>
#include <atomic>
#include <condition_variable>
#include <mutex>
#include <thread>
#include <utility>

#include "core/base/status.h"
#include "server/base/clock.h"
#include "server/store/postgres_link.h"

namespace saddle::server {
namespace {

constexpr int kConnections = 6;

// An unencoded "/" or "@" in a password makes libpq take some of it for the
// host, the port or the database, and repeat that in its errors.
bool IsSoundUri(const std::string& uri) {
  PQconninfoOption* parsed = PQconninfoParse(uri.c_str(), nullptr);
  if (parsed == nullptr) return false;
  PQconninfoFree(parsed);
  std::string_view rest = uri;
  rest.remove_prefix(rest.find("//") + 2);
  if (const size_t end = rest.find_first_of("@/");
      end != std::string_view::npos && rest[end] == '@')
    rest.remove_prefix(end + 1);
  return rest.substr(0, rest.find('?')).find('@') == std::string_view::npos;
}

class Postgres : public Database {
 public:
  Postgres(std::string uri, double idle_seconds)
      : uri_(std::move(uri)), idle_seconds_(idle_seconds) {}
  ~Postgres() override {
    stopping_ = true;
    if (listening_.joinable()) listening_.join();
  }

  bool durable() const override { return true; }
  bool shared() const override { return true; }

  absl::Status Transact(
      Mode mode, absl::FunctionRef<absl::Status(Transaction&)> body) override {
    Loan loan(*this);
    if (!loan.granted)
      return WithReason(
          reason::kStoreAway,
          absl::UnavailableError(
              "the database is too slow to take more calls. Try again."));
    const char* begin = mode == Mode::kRead
                            ? "BEGIN ISOLATION LEVEL REPEATABLE READ READ ONLY"
                            : "BEGIN ISOLATION LEVEL READ COMMITTED";
    // A connection may have died or become read-only while it was in the pool.
    if (!loan.link || !loan.link->Run(begin).ok() || loan.link->read_only()) {
      loan.link.reset();
      ASSIGN_OR_RETURN(loan.link, PostgresLink::Connect(uri_, idle_seconds_));
      RETURN_IF_ERROR(loan.link->Run(begin).status());
    }
    absl::Status status = body(*loan.link);
    status.Update(loan.link->Run(status.ok() ? "COMMIT" : "ROLLBACK").status());
    return status;
  }

  absl::StatusOr<int64_t> SchemaVersion(Transaction& transaction) override {
    ASSIGN_OR_RETURN(Rows rows,
                     transaction.Run("SELECT COUNT(*) FROM pg_tables WHERE "
                                     "schemaname = current_schema() "
                                     "AND tablename = 'saddle_version'"));
    if (rows[0][0].integer == 0) return 0;
    ASSIGN_OR_RETURN(
        rows, transaction.Run("SELECT MAX(version) FROM saddle_version"));
    return rows[0][0].integer;
  }

  absl::Status SetSchemaVersion(Transaction& transaction,
                                int64_t version) override {
    RETURN_IF_ERROR(transaction
                        .Run("CREATE TABLE IF NOT EXISTS saddle_version "
                             "(version BIGINT PRIMARY KEY)")
                        .status());
    return transaction.Run("INSERT INTO saddle_version VALUES ($1)", {version})
        .status();
  }

  void Listen(
      const std::function<void(const std::string&)>& listener) override {
    listening_ = std::thread([this, listener] {
      while (!stopping_) {
        Relay(listener).IgnoreError();
        if (!stopping_) std::this_thread::sleep_for(Duration(0.25));
      }
    });
  }

 private:
  // One of the pool's slots, borrowed for a transaction, with an open
  // connection if the pool has one.
  struct Loan {
    explicit Loan(Postgres& lender) : pool(lender) {
      std::unique_lock lock(pool.mutex_);
      granted = pool.returned_.wait_for(
          lock, Duration(10), [&] { return pool.lent_ < kConnections; });
      if (!granted) return;
      ++pool.lent_;
      if (pool.links_.empty()) return;
      link = std::move(pool.links_.back());
      pool.links_.pop_back();
    }
    ~Loan() {
      if (!granted) return;
      const std::lock_guard lock(pool.mutex_);
      --pool.lent_;
      if (link && link->idle()) pool.links_.push_back(std::move(link));
      pool.returned_.notify_one();
    }

    Postgres& pool;
    bool granted;
    std::unique_ptr<PostgresLink> link;
  };

  absl::Status Relay(const std::function<void(const std::string&)>& listener) {
    ASSIGN_OR_RETURN(const auto link,
                     PostgresLink::Connect(uri_, idle_seconds_));
    RETURN_IF_ERROR(link->Run("LISTEN saddle").status());
    while (!stopping_) {
      ASSIGN_OR_RETURN(const auto messages, link->Notifications(0.1));
      for (const std::string& message : messages) listener(message);
    }
    return absl::OkStatus();
  }

  const std::string uri_;
  const double idle_seconds_;
  std::mutex mutex_;
  std::condition_variable returned_;
  std::vector<std::unique_ptr<PostgresLink>> links_;
  int lent_ = 0;
  std::atomic<bool> stopping_ = false;
  std::thread listening_;
};

}  // namespace

absl::StatusOr<std::unique_ptr<Database>> OpenPostgres(const std::string& uri,
                                                       double lease_seconds) {
  // libpq's own message could repeat the password.
  if (!IsSoundUri(uri))
    return Invalid(
        "--store is not a valid URI. Write "
        "postgresql://USER@HOST:PORT/DATABASE, with special characters "
        "percent-encoded.");

  return std::make_unique<Postgres>(uri, std::max(lease_seconds, 2.0));
}

}  // namespace saddle::server
