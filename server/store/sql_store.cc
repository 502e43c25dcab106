// The store, on any Database. In its SQL, the states 1, 2 and 3 are queued,
// running and finished.
#include <atomic>
#include <mutex>
#include <utility>

#include "core/base/status.h"
#include "server/store/lanes.h"
#include "server/store/records.h"
#include "server/store/schema.h"
#include "server/store/store.h"

namespace saddle::server {
namespace {

using Mode = Database::Mode;

constexpr const char* kClaimable = "(state = 1 OR (state = 2 AND due < {now}))";
// The solving time by which claims are ordered. A session with a fence of 0 has
// never been claimed, and counts as having had none.
constexpr const char* kServed = "CASE WHEN fence = 0 THEN 0 ELSE elapsed END";
constexpr int64_t kAdmissionLock = 1;

// Returns the end of a SELECT for the next session to claim. $1 is the most
// crashes that it may have had. A claimable session that is still marked as
// running (state 2) has lost its worker, so it has had one more crash than its
// row says.
std::string FromTheNext() {
  return absl::StrCat(
      " FROM sessions WHERE ", kClaimable,
      " AND crashes + state - 1 <= $1 ORDER BY crashes + state DESC, ", kServed,
      ", number LIMIT 1");
}

class SqlStore : public Store {
 public:
  SqlStore(std::unique_ptr<Database> database, double lease_seconds)
      // A process that has the database to itself never loses a lease.
      : lease_seconds_(database->shared() ? lease_seconds : 1e10),
        database_(std::move(database)) {
    database_->Listen([this](const std::string& message) {
      if (!message.empty())
        Tell(static_cast<Change>(message[0]), message.substr(1));
    });
  }

  absl::Status Start() {
    const absl::Status migrated = MigrateOnce();
    // A replica may start before its database.
    if (shared())
      return ReasonOf(migrated) == reason::kStoreAway ? absl::OkStatus()
                                                      : migrated;
    RETURN_IF_ERROR(migrated);
    return database_->Transact(Mode::kUpkeep, [](Transaction& t) {
      return t.Run("UPDATE sessions SET due = 0 WHERE state = 2").status();
    });
  }

  bool durable() const override { return database_->durable(); }
  bool shared() const override { return database_->shared(); }

  absl::StatusOr<std::optional<v1::Session>> FindRequest(
      const NewSession& request) override {
    return Compute<std::optional<v1::Session>>(
        Mode::kRead, [&](Transaction& t) { return ReadRequest(t, request); });
  }

  absl::StatusOr<v1::Session> Create(const NewSession& request,
                                     const Allowance& allowance) override {
    const std::string& id = request.session.id();
    return Update(
        Mode::kWrite, request.claimed ? Change::kProgressed : Change::kQueued,
        id, [&](Transaction& t) -> absl::StatusOr<v1::Session> {
          // The large writes come before the lock that all creators share.
          RETURN_IF_ERROR(database_->CheckRoom(t));
          RETURN_IF_ERROR(WriteParts(t, id, request.parts));
          RETURN_IF_ERROR(t.Serialize(kAdmissionLock));
          ASSIGN_OR_RETURN(const auto earlier, ReadRequest(t, request));
          if (earlier) {
            if (earlier->id() != id) RETURN_IF_ERROR(EraseSession(t, id));
            return *earlier;
          }
          RETURN_IF_ERROR(
              CheckAllowance(t, request.owner, request.session, allowance));
          RETURN_IF_ERROR(
              t.Run("INSERT INTO sessions (id, owner, request_id, fingerprint, "
                    "memory_mb, fence, iterates, "
                    "state, summary, elapsed, booked, due) "
                    "VALUES ($1, $2, NULLIF($3, ''), $4, $5, $6, $7, 1, '', 0, "
                    "0, 0)",
                    {id, request.owner, request.request_id,
                     Blob{request.fingerprint}, request.memory_mb,
                     int64_t{request.claimed}, int64_t{request.iterates}})
                  .status());
          if (request.lane)
            RETURN_IF_ERROR(FollowLane(t, id, *request.lane, 1).status());
          v1::Session session = request.session;
          session.set_state(request.claimed ? v1::STATE_RUNNING
                                            : v1::STATE_QUEUED);
          RETURN_IF_ERROR(WriteSession(t, session, lease_seconds_));
          return session;
        });
  }

  absl::Status BarRequest(const Key& key, const std::string& request_id,
                          const std::string& cause) override {
    v1::Session barred;
    MarkStopped(absl::InternalError(cause), barred);
    RETURN_IF_ERROR(MigrateOnce());
    return database_->Transact(Mode::kUpkeep, [&](Transaction& t) {
      return t
          .Run(
              "INSERT INTO sessions (id, owner, request_id, summary, "
              "fingerprint, state, memory_mb, fence, elapsed, booked, due) "
              "VALUES ($1, $2, $3, $4, '', 3, 0, 0, 0, 0, {now}) "
              "ON CONFLICT DO NOTHING",
              {key.id, key.owner, request_id, Blob{Summary(barred)}})
          .status();
    });
  }

  absl::StatusOr<Snapshot> Read(const Key& key, const std::vector<Part>& parts,
                                int64_t from_round,
                                std::optional<Lane> lane) override {
    return Compute<Snapshot>(
        Mode::kRead, [&](Transaction& t) -> absl::StatusOr<Snapshot> {
          Snapshot snapshot;
          ASSIGN_OR_RETURN(snapshot.session, ReadSession(t, key, false));
          RETURN_IF_ERROR(ReadParts(t, key.id, parts, snapshot.parts));
          if (lane)
            RETURN_IF_ERROR(ReadLane(t, key.id, *lane, from_round, snapshot));
          std::optional<Chunk>& chunk = snapshot.chunk;
          if (from_round <= 0 ||
              from_round > snapshot.session.result().rounds() ||
              (chunk && chunk->first <= from_round))
            return snapshot;
          ASSIGN_OR_RETURN(std::optional<Chunk> own,
                           ReadChunk(t, key.id, from_round));
          if (!chunk || (own && own->first < chunk->first))
            chunk = std::move(own);
          return snapshot;
        });
  }

  absl::Status Follow(const Key& key, Lane lane, int64_t next_round) override {
    ASSIGN_OR_RETURN(
        const bool opened,
        Compute<bool>(
            Mode::kUpkeep, [&](Transaction& t) -> absl::StatusOr<bool> {
              ASSIGN_OR_RETURN(const Row row, FindSession(t, key, true));
              if (row[0].integer == v1::STATE_FINISHED) return false;
              ASSIGN_OR_RETURN(const bool is_new,
                               FollowLane(t, key.id, lane, next_round));
              if (is_new)
                RETURN_IF_ERROR(
                    t.Notify(static_cast<char>(Change::kSignalled) + key.id));
              return is_new;
            }));
    if (opened) Tell(Change::kSignalled, key.id);
    return absl::OkStatus();
  }

  absl::Status ExpireLanes(double seconds) override {
    // The `+ 0` keeps the database from going through every finished session.
    const std::string select =
        "SELECT id FROM sessions WHERE id IN (SELECT id FROM lanes) AND "
        "state + 0 = 3 AND due < {now} - $1 LIMIT 100";
    // There are usually none, and then nothing need be written.
    ASSIGN_OR_RETURN(const Rows due,
                     Compute<Rows>(Mode::kRead, [&](Transaction& t) {
                       return t.Run(select, {seconds});
                     }));
    if (due.empty()) return absl::OkStatus();
    return database_->Transact(
        Mode::kDelete, [&](Transaction& t) -> absl::Status {
          ASSIGN_OR_RETURN(const Rows rows,
                           t.Run(select + " {skip}", {seconds}));
          for (const Row& row : rows)
            RETURN_IF_ERROR(EraseLanes(t, row[0].bytes));
          return absl::OkStatus();
        });
  }

  absl::StatusOr<Page> List(const std::optional<std::string>& owner,
                            int64_t page, int size) override {
    return Compute<Page>(
        Mode::kRead, [&](Transaction& t) -> absl::StatusOr<Page> {
          const std::string select = absl::StrCat(
              "SELECT state, summary, number, id, owner FROM sessions WHERE ",
              owner ? "owner = $3 AND " : "",
              "number <= $1 ORDER BY number DESC LIMIT $2");
          const int64_t newest = page > 0 ? page : INT64_MAX;
          const int64_t count = int64_t{size} + 1;
          ASSIGN_OR_RETURN(Rows rows,
                           owner ? t.Run(select, {newest, count, *owner})
                                 : t.Run(select, {newest, count}));
          Page result;
          if (std::ssize(rows) > size) {
            result.next = rows.back()[2].integer;
            rows.pop_back();
          }
          for (const Row& row : rows) {
            result.owners.push_back(row[4].bytes);
            // One damaged session must not hide the others.
            const absl::StatusOr<v1::Session> session = SessionOf(row);
            v1::Session& listed =
                result.sessions.emplace_back(session.value_or(v1::Session()));
            if (session.ok()) continue;
            listed.set_id(row[3].bytes);
            listed.mutable_result()->set_error(
                std::string(session.status().message()));
          }
          return result;
        });
  }

  absl::StatusOr<std::string> OwnerOf(const std::string& id) override {
    ASSIGN_OR_RETURN(
        const Rows rows, Compute<Rows>(Mode::kRead, [&](Transaction& t) {
          return t.Run("SELECT owner FROM sessions WHERE id = $1", {id});
        }));
    if (!rows.empty()) return rows[0][0].bytes;
    return absl::NotFoundError(absl::StrCat(
        "id is \"", id,
        "\", but there is no such session. List everyone's to see their ids."));
  }

  absl::StatusOr<v1::Session> Signal(const Key& key, Signals signals,
                                     bool* finished_it) override {
    return Update(
        Mode::kUpkeep, Change::kSignalled, key.id,
        [&](Transaction& t) -> absl::StatusOr<v1::Session> {
          ASSIGN_OR_RETURN(v1::Session session, ReadSession(t, key, true));
          if (session.state() == v1::STATE_FINISHED) return session;
          RETURN_IF_ERROR(t.Run("UPDATE sessions SET cancel = cancel | $2, "
                                "iterates = iterates | $3 WHERE id = $1",
                                {key.id, int64_t{signals.cancel},
                                 int64_t{signals.iterates}})
                              .status());
          if (!signals.cancel || session.state() != v1::STATE_QUEUED)
            return session;
          if (finished_it != nullptr) *finished_it = true;
          return Settle(t, std::move(session), signals);
        });
  }

  absl::StatusOr<v1::Session> Requeue(
      const Key& key, const std::string& request_id, const Allowance& allowance,
      const std::function<void(v1::Session&)>& edit) override {
    return Update(
        Mode::kWrite, Change::kQueued, key.id,
        [&](Transaction& t) -> absl::StatusOr<v1::Session> {
          RETURN_IF_ERROR(t.Serialize(kAdmissionLock));
          ASSIGN_OR_RETURN(v1::Session session, ReadSession(t, key, true));
          ASSIGN_OR_RETURN(
              const Rows last,
              t.Run("SELECT resume_id FROM sessions WHERE id = $1", {key.id}));
          if (!request_id.empty() && last[0][0].bytes == request_id)
            return session;
          if (session.state() != v1::STATE_FINISHED) {
            return absl::FailedPreconditionError(
                "the session has not stopped. Wait for it, or cancel it "
                "first.");
          }
          edit(session);
          session.set_state(v1::STATE_QUEUED);
          session.mutable_result()->clear_status();
          session.mutable_result()->clear_error();
          RETURN_IF_ERROR(CheckAllowance(t, key.owner, session, allowance));
          RETURN_IF_ERROR(t.Run("UPDATE sessions SET cancel = 0, resume_id = "
                                "$2 WHERE id = $1",
                                {key.id, request_id})
                              .status());
          RETURN_IF_ERROR(WriteSession(t, session, 0));
          return session;
        });
  }

  absl::Status Delete(const Key& key) override {
    return Update(Mode::kDelete, Change::kSignalled, key.id,
                  [&](Transaction& t) -> absl::StatusOr<v1::Session> {
                    // The summary is not parsed, so that a damaged session and
                    // a barred request can be deleted too.
                    RETURN_IF_ERROR(FindSession(t, key, true).status());
                    RETURN_IF_ERROR(EraseLanes(t, key.id));
                    RETURN_IF_ERROR(EraseSession(t, key.id));
                    return v1::Session();
                  })
        .status();
  }

  absl::StatusOr<std::vector<Key>> Expire(double seconds) override {
    return Compute<std::vector<Key>>(
        Mode::kDelete, [&](Transaction& t) -> absl::StatusOr<std::vector<Key>> {
          ASSIGN_OR_RETURN(const Rows rows,
                           t.Run("SELECT owner, id FROM sessions WHERE state = "
                                 "3 AND due < {now} - $1 "
                                 "LIMIT 1000 {skip}",
                                 {seconds}));
          std::vector<Key> keys;
          for (const Row& row : rows) {
            RETURN_IF_ERROR(EraseLanes(t, row[1].bytes));
            RETURN_IF_ERROR(EraseSession(
                t, keys.emplace_back(Key{row[0].bytes, row[1].bytes}).id));
          }
          return keys;
        });
  }

  absl::StatusOr<std::optional<Lease>> Claim(int64_t max_memory_mb,
                                             int max_crashes) override {
    RETURN_IF_ERROR(UndoUnconfirmedClaim());
    std::optional<Lease> taken;
    auto claimed = Compute<std::optional<Lease>>(
        Mode::kUpkeep,
        [&](Transaction& t) -> absl::StatusOr<std::optional<Lease>> {
          ASSIGN_OR_RETURN(
              const Rows rows,
              t.Run(absl::StrCat(
                        "UPDATE sessions SET crashes = crashes + state - 1, "
                        "state = 2, fence = fence + 1, due = {now} + $3 WHERE "
                        "id = (SELECT id",
                        FromTheNext(),
                        " {skip}) AND memory_mb <= $2 RETURNING owner, id, "
                        "fence, memory_mb, crashes"),
                    {int64_t{max_crashes}, max_memory_mb, lease_seconds_}));
          if (rows.empty()) return std::nullopt;
          const Row& row = rows[0];
          return taken = Lease{{row[0].bytes, row[1].bytes},
                               row[2].integer,
                               row[3].integer,
                               static_cast<int>(row[4].integer)};
        });
    if (claimed.ok() && *claimed) Tell(Change::kProgressed, (*claimed)->key.id);
    // The claim may have been stored despite the error. In a shared store its
    // lease will run out. In a private one it never would, so it is released
    // later.
    if (const std::lock_guard lock(unconfirmed_mutex_);
        !claimed.ok() && taken && !shared())
      unconfirmed_claim_ = taken;
    return claimed;
  }

  absl::StatusOr<Backlog> Waiting(int max_crashes) override {
    UndoUnconfirmedClaim().IgnoreError();
    return Compute<
        Backlog>(Mode::kRead, [&](Transaction& t) -> absl::StatusOr<Backlog> {
      ASSIGN_OR_RETURN(
          const Rows rows,
          t.Run(absl::StrCat("SELECT (SELECT COUNT(*) FROM sessions WHERE ",
                             kClaimable, "), ", kServed, ", memory_mb",
                             FromTheNext()),
                {int64_t{max_crashes}}));
      if (rows.empty()) return Backlog();
      return Backlog{rows[0][0].integer, rows[0][1].real, rows[0][2].integer};
    });
  }

  absl::StatusOr<std::vector<std::optional<Wishes>>> Renew(
      const std::vector<Lease>& leases) override {
    std::vector<std::optional<Wishes>> answers;
    RETURN_IF_ERROR(database_->Transact(
        shared() ? Mode::kWrite : Mode::kRead,
        [&](Transaction& t) -> absl::Status {
          answers.clear();
          for (const Lease& lease : leases) {
            ASSIGN_OR_RETURN(const auto signals, Held(t, lease, false));
            ASSIGN_OR_RETURN(auto lanes, ListLanes(t, lease.key.id));
            answers.emplace_back();
            if (signals) answers.back() = Wishes{*signals, std::move(lanes)};
            if (!shared()) continue;
            // A row that is locked is being committed, which extends the lease
            // too.
            RETURN_IF_ERROR(
                t.Run("UPDATE sessions SET due = {now} + $3 WHERE id = (SELECT "
                      "id FROM sessions WHERE "
                      "id = $1 AND fence = $2 AND state = 2 {skip})",
                      {lease.key.id, lease.fence, lease_seconds_})
                    .status());
          }
          return absl::OkStatus();
        }));
    return answers;
  }

  absl::Status Commit(const Lease& lease, const Progress& progress) override {
    const std::string& id = lease.key.id;
    const bool queued = progress.session.state() == v1::STATE_QUEUED;
    bool lane_closed = false;
    absl::Status status =
        Update(
            Mode::kWrite, queued ? Change::kQueued : Change::kProgressed, id,
            [&](Transaction& t) -> absl::StatusOr<v1::Session> {
              ASSIGN_OR_RETURN(const auto signals, Held(t, lease, true));
              if (!signals)
                return absl::AbortedError(
                    "the session has been deleted, or has moved to another "
                    "worker");
              RETURN_IF_ERROR(WriteParts(t, id, progress.parts));
              RETURN_IF_ERROR(ExtendHistory(t, id, progress.chunks,
                                            {.bytes = progress.history_bytes,
                                             .keep_from = progress.keep_from})
                                  .status());
              for (const LaneProgress& lane : progress.lanes) {
                ASSIGN_OR_RETURN(const bool open, ExtendLane(t, id, lane));
                lane_closed = lane_closed || !open;
              }
              if (progress.memory_mb > lease.memory_mb) {
                RETURN_IF_ERROR(
                    t.Run("UPDATE sessions SET memory_mb = $2 WHERE id = $1",
                          {id, progress.memory_mb})
                        .status());
              }
              return Settle(t, progress.session, *signals);
            })
            .status();
    // Only this process's runner needs to know.
    if (lane_closed) Tell(Change::kSignalled, id);
    return status;
  }

  absl::Status Release(const Lease& lease,
                       const absl::Status& failure) override {
    return Update(Mode::kUpkeep, Change::kQueued, lease.key.id,
                  [&](Transaction& t) -> absl::StatusOr<v1::Session> {
                    ASSIGN_OR_RETURN(const auto signals, Held(t, lease, true));
                    if (!signals) return v1::Session();
                    const auto stored = ReadSession(t, lease.key, false);
                    // A damaged summary is replaced by one that says so.
                    if (!absl::IsDataLoss(stored.status()))
                      RETURN_IF_ERROR(stored.status());
                    v1::Session session = stored.value_or(v1::Session());
                    session.set_id(lease.key.id);
                    session.set_state(v1::STATE_QUEUED);
                    if (!failure.ok() || !stored.ok())
                      MarkStopped(stored.ok() ? failure : stored.status(),
                                  session);
                    return Settle(t, std::move(session), *signals);
                  })
        .status();
  }

  void Listen(
      std::function<void(Change, const std::string&)> listener) override {
    const std::lock_guard lock(mutex_);
    listener_ = std::move(listener);
  }

 private:
  // Releases the lease of a claim that returned an error, but may have been
  // stored.
  absl::Status UndoUnconfirmedClaim() {
    const std::lock_guard lock(unconfirmed_mutex_);
    if (unconfirmed_claim_)
      RETURN_IF_ERROR(Release(*unconfirmed_claim_, absl::OkStatus()));
    unconfirmed_claim_.reset();
    return absl::OkStatus();
  }

  absl::Status MigrateOnce() {
    if (!migrated_) RETURN_IF_ERROR(Migrate(*database_));
    migrated_ = true;
    return absl::OkStatus();
  }

  template <class T>
  absl::StatusOr<T> Compute(
      Mode mode, absl::FunctionRef<absl::StatusOr<T>(Transaction&)> body) {
    absl::StatusOr<T> result;
    RETURN_IF_ERROR(MigrateOnce());
    RETURN_IF_ERROR(database_->Transact(
        mode, [&](Transaction& t) { return (result = body(t)).status(); }));
    return result;
  }

  // Writes the session, and returns it as stored. One that would be queued is
  // finished instead if it has been cancelled.
  absl::StatusOr<v1::Session> Settle(Transaction& t, v1::Session session,
                                     Signals signals) const {
    if (signals.cancel && session.state() == v1::STATE_QUEUED)
      MarkStopped(absl::CancelledError(), session);
    RETURN_IF_ERROR(WriteSession(
        t, session, session.state() == v1::STATE_RUNNING ? lease_seconds_ : 0));
    return session;
  }

  // Runs `body` in a transaction, and tells the listeners of `change` if that
  // commits.
  absl::StatusOr<v1::Session> Update(
      Mode mode, Change change, const std::string& id,
      absl::FunctionRef<absl::StatusOr<v1::Session>(Transaction&)> body) {
    auto session = Compute<v1::Session>(
        mode, [&](Transaction& t) -> absl::StatusOr<v1::Session> {
          ASSIGN_OR_RETURN(v1::Session result, body(t));
          RETURN_IF_ERROR(t.Notify(static_cast<char>(change) + id));
          return result;
        });
    if (session.ok()) Tell(change, id);
    return session;
  }

  // Returns the session's signals if `lease` is still valid, and otherwise
  // nothing. With `lock`, it locks the session's row.
  static absl::StatusOr<std::optional<Signals>> Held(Transaction& t,
                                                     const Lease& lease,
                                                     bool lock) {
    const std::string select =
        "SELECT cancel, iterates FROM sessions WHERE id = $1 AND fence = $2 "
        "AND state = 2";
    ASSIGN_OR_RETURN(const Rows rows, t.Run(lock ? select + " {lock}" : select,
                                            {lease.key.id, lease.fence}));
    if (rows.empty()) return std::nullopt;
    return Signals{rows[0][0].integer != 0, rows[0][1].integer != 0};
  }

  void Tell(Change change, const std::string& id) {
    const std::lock_guard lock(mutex_);
    if (listener_) listener_(change, id);
  }

  double lease_seconds_;
  std::atomic<bool> migrated_ = false;
  std::mutex unconfirmed_mutex_;
  std::optional<Lease> unconfirmed_claim_;
  std::mutex mutex_;
  std::function<void(Change, const std::string&)> listener_;
  std::unique_ptr<Database> database_;  // Last, since its thread calls Tell().
};

}  // namespace

absl::StatusOr<std::unique_ptr<Store>> NewSqlStore(
    std::unique_ptr<Database> database, double lease_seconds) {
  auto store = std::make_unique<SqlStore>(std::move(database), lease_seconds);
  RETURN_IF_ERROR(store->Start());
  return store;
}

}  // namespace saddle::server
