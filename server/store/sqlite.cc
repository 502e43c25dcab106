// SQLite, in memory or in a file. A file is in WAL mode and synced at every
// commit, and reads have a connection of their own so that none waits for a
// sync.
#include <fcntl.h>
#include <unistd.h>

#include <cerrno>
#include <cstring>
#include <filesystem>
#include <mutex>

#include "core/base/status.h"
#include "server/base/resources.h"
#include "server/store/sqlite_link.h"
#include "server/store/store_file.h"

namespace saddle::server {
namespace {

constexpr int64_t kApplicationId = 0x5361646c;  // "Sadl"

// Each step moves this many pages, so that its write-ahead log fits in the
// reserve (see StoreFile).
constexpr const char* kShrinkStep = "PRAGMA incremental_vacuum(64)";
// A store of format 1 cannot shrink until it has been rebuilt. That is done in
// memory, so only up to this size.
constexpr int64_t kLargestRebuilt = 128 << 20;
constexpr int kMemoryPageBytes = 4096;
constexpr const char* kFileBytes =
    "SELECT page_count * page_size FROM pragma_page_count, pragma_page_size";

class Sqlite : public Database {
 public:
  absl::Status Open(const std::string& path) {
    durable_ = !path.empty();
    if (durable_) RETURN_IF_ERROR(file_.Lock(path));
    RETURN_IF_ERROR(writer_.Open(path));
    if (!durable_) {
      RETURN_IF_ERROR(
          writer_.Run(absl::StrCat("PRAGMA page_size = ", kMemoryPageBytes))
              .status());
      return writer_.Run("PRAGMA secure_delete = OFF").status();
    }
    file_.SpendReserve();  // Even reading needs some room, for the log's index.
    RETURN_IF_ERROR(Inspect());
    // auto_vacuum must be set before anything is written to a new file.
    if (writer_.Number(kFileBytes).value_or(1) == 0)
      RETURN_IF_ERROR(writer_.Run("PRAGMA auto_vacuum = INCREMENTAL").status());
    for (const char* pragma :
         {"PRAGMA secure_delete = OFF", "PRAGMA journal_mode = WAL",
          "PRAGMA synchronous = FULL", "PRAGMA journal_size_limit = 67108864",
          "PRAGMA temp_store = MEMORY"})
      RETURN_IF_ERROR(writer_.Run(pragma).status());
    return reader_.Open(path);
  }

  bool durable() const override { return durable_; }

  absl::Status Transact(
      Mode mode, absl::FunctionRef<absl::Status(Transaction&)> body) override {
    if (durable_ && mode == Mode::kRead) {
      const std::lock_guard lock(reading_);
      return reader_.Transact("BEGIN", body);
    }
    const std::lock_guard lock(writing_);
    if (!durable_) return writer_.Transact("BEGIN", body);
    absl::Status status = file_.FillReserve() ? Write(body) : StoreFull();
    if (ReasonOf(status) == reason::kStoreFull) {
      writer_.EmptyLog();
      if (mode != Mode::kWrite) file_.SpendReserve();
      if (mode != Mode::kWrite || file_.FillReserve()) status = Write(body);
      writer_.EmptyLog();
    }
    if (mode == Mode::kDelete && status.ok()) Shrink();
    file_.FillReserve();
    return status;
  }

  absl::Status CheckRoom(Transaction& transaction) override {
    if (durable()) return absl::OkStatus();
    // Two pragmas are used because a SELECT of both would be compiled anew for
    // every session.
    ASSIGN_OR_RETURN(const Rows pages, transaction.Run("PRAGMA page_count"));
    ASSIGN_OR_RETURN(const Rows unused,
                     transaction.Run("PRAGMA freelist_count"));
    if (Megabytes((pages[0][0].real - unused[0][0].real) * kMemoryPageBytes) <=
        room_mb_)
      return absl::OkStatus();
    return WithReason(
        reason::kStoreFull,
        absl::ResourceExhaustedError(absl::StrCat(
            "the sessions kept in memory have passed the limit of ", room_mb_,
            " MB. Delete some, or use --store sqlite:FILE.")));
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
  absl::Status Write(absl::FunctionRef<absl::Status(Transaction&)> body) {
    return writer_.Transact(
        "BEGIN IMMEDIATE", [&](Transaction& t) -> absl::Status {
          RETURN_IF_ERROR(body(t));
          ASSIGN_OR_RETURN(const int64_t bytes, writer_.Number(kFileBytes));
          return file_.MakeRoom(bytes) ? absl::OkStatus() : StoreFull();
        });
  }

  // Gives free pages back to the disk. If that fails, the store still reuses
  // them.
  void Shrink() {
    const auto free_pages = [&] {
      return writer_.Number("PRAGMA freelist_count").value_or(0);
    };
    if (free_pages() == 0) return;
    file_.SpendReserve();
    if (writer_.Number("PRAGMA auto_vacuum").value_or(0) == 0) {
      if (writer_.Number(kFileBytes).value_or(INT64_MAX) <= kLargestRebuilt) {
        writer_.Run("PRAGMA auto_vacuum = INCREMENTAL").IgnoreError();
        writer_.Run("VACUUM").IgnoreError();
      }
    } else if (!writer_.Run("PRAGMA incremental_vacuum").ok()) {
      do {
        writer_.EmptyLog();
      } while (free_pages() > 0 && writer_.Run(kShrinkStep).ok());
    }
    writer_.EmptyLog();
  }

  // Checks that the file is empty or an undamaged Saddle store. It must run
  // before anything is written.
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
  StoreFile file_;
  std::mutex writing_;  // Guards `file_` too.
  SqliteLink writer_;
  std::mutex reading_;
  SqliteLink reader_;
};

}  // namespace

absl::StatusOr<std::unique_ptr<Database>> OpenSqlite(const std::string& path) {
  auto database = std::make_unique<Sqlite>();
  RETURN_IF_ERROR(database->Open(path));
  return database;
}

absl::Status BackUpSqlite(const std::string& path, const std::string& copy) {
  SqliteLink source;
  if (path.empty() || !source.Open(path, /*read_only=*/true).ok() ||
      source.Number("PRAGMA application_id").value_or(0) != kApplicationId) {
    return Invalid("--store names ", path,
                   ", which cannot be read as a Saddle store. Check its path "
                   "and permissions.");
  }
  std::error_code ignored;
  if (std::filesystem::exists(copy, ignored))
    return Invalid("--backup is ", copy, ", which exists. Name a new file.");
  // The copy gets its name only once it is whole.
  std::string draft =
      std::filesystem::absolute(copy, ignored).string() + ".XXXXXX";
  const int descriptor = mkstemp(draft.data());
  if (descriptor < 0)
    return Invalid("--backup is ", copy,
                   ", which cannot be written: ", std::strerror(errno),
                   ". Check its folder.");
  // This makes a copy of format 1 able to shrink.
  source.Run("PRAGMA auto_vacuum = INCREMENTAL").IgnoreError();
  absl::Status status = source.Run("VACUUM INTO $1", {draft}).status();
  if (status.ok() &&
      (fsync(descriptor) != 0 || rename(draft.c_str(), copy.c_str()) != 0))
    status = absl::UnavailableError(std::strerror(errno));
  close(descriptor);
  if (status.ok()) return status;
  unlink(draft.c_str());
  return absl::UnavailableError(
      absl::StrCat("no backup was made: ", status.message()));
}

}  // namespace saddle::server
