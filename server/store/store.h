// Where sessions live. The store is the queue and the only record of the state:
// workers claim sessions from it and commit progress to it, and streams read
// nothing else. So whatever a client has seen is already stored.
#ifndef SERVER_STORE_STORE_H_
#define SERVER_STORE_STORE_H_

#include <compare>
#include <cstdint>
#include <functional>
#include <map>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "absl/status/statusor.h"
#include "saddle/v1/session.pb.h"
#include "server/base/quota.h"

namespace saddle::server {

// Names a session together with its owner. If the session belongs to someone
// else, the store answers NOT_FOUND.
struct Key {
  std::string owner;
  std::string id;
};

// The large parts of a session. Stores hold these numbers, so they cannot
// change.
enum class Part : int {
  kSets = 1,        // A Game without its loss and linear terms.
  kPayoffs = 2,     // A Game with only those.
  kStrategies = 3,  // A Result with only `row` and `column`.
  kCheckpoint = 4,  // From Solver::Save().
  kRowMixture = 5,  // Each a DecomposeResponse, which may be empty.
  kColumnMixture = 6,
  kModel = 7,  // A Model, if the session was given one.
  kStart = 8,  // A Start, if the session was given one.
  // Each a GetHistoryResponse: without iterates, and with them. A session of a
  // release before 1.2 has neither.
  kOutline = 9,
  kIterates = 10,
};
using Parts = std::map<Part, std::string>;

// The rounds from `first` to `last`, or those of them that a lane selects, as a
// serialised SessionUpdate.
struct Chunk {
  int64_t first = 0;
  int64_t last = 0;
  std::string rounds;
  bool iterates = false;  // Whether any of the rounds has its iterates.
};

// A second history of a session, with only the rounds that some of its streams
// have asked for, so that no others can push them out. It is closed once it has
// to drop a round that none of those streams has read.
struct Lane {
  // A lane has at least this much room. Each chunk is charged a little extra,
  // so a lane that is not read closes within 512 commits.
  static constexpr int64_t kLeastBytes = 16 << 20;
  static constexpr int64_t kChunkCharge = kLeastBytes / 512;

  auto operator<=>(const Lane&) const = default;

  int64_t stride = 1;
  bool iterates = false;
};

struct LaneProgress {
  Lane lane;
  // The lane's rounds since the last commit. If there are none and the lane is
  // new, it begins with a copy of the session's latest chunks, since those
  // could be dropped before its readers have read them.
  std::vector<Chunk> chunks;
  int64_t most_bytes = 0;
};

struct LaneState {
  // The next round of the lane's furthest reader, as Follow() last recorded it.
  int64_t next_round = 0;
  // Whether the lane has a chunk that ends at or after the round asked for.
  bool has_chunk = false;
};

struct NewSession {
  std::string owner;
  std::string request_id;   // Empty for none.
  std::string fingerprint;  // A digest of the game, the options and the start.
  v1::Session session;
  Parts parts;
  int64_t memory_mb = 0;
  bool iterates = false;
  // Whether the creator takes the session at once, with a fence of 1.
  bool claimed = false;
  std::optional<Lane> lane;  // It is open from round 1.
};

// The limits on the unfinished sessions: on their number, and on the solving
// time that they have left.
struct Allowance {
  Limit sessions;
  Limit booked_seconds;
};

// The right to run a session. A newer claim has a higher fence, and the store
// refuses writes under an older one.
struct Lease {
  Key key;
  int64_t fence = 0;
  int64_t memory_mb = 0;
  // How many workers have died running the session since its last commit.
  int crashes = 0;
};

// What callers have asked of a running session.
struct Signals {
  bool cancel = false;
  bool iterates = false;
};

// The signals of a running session, with the lanes that are open.
struct Wishes : Signals {
  std::vector<Lane> lanes;
};

struct Progress {
  // Its state says what follows: running on, back in the queue, or finished.
  v1::Session session;
  Parts parts;
  std::vector<Chunk> chunks;
  // The oldest chunks go when the history passes this, except the newest one
  // and those with rounds from `keep_from`.
  int64_t history_bytes = 0;
  int64_t keep_from = INT64_MAX;
  // The session needs at least this much memory to be claimed again.
  int64_t memory_mb = 0;
  std::vector<LaneProgress> lanes;  // Those that have closed are passed over.
};

struct Snapshot {
  v1::Session session;
  Parts parts;
  std::optional<Chunk> chunk;
  std::optional<LaneState> lane;  // If one was asked for, and is open.
};

struct Page {
  std::vector<v1::Session> sessions;
  std::vector<std::string> owners;  // One for each session.
  int64_t next = 0;                 // 0 on the last page.
};

struct Backlog {
  int64_t count = 0;
  // These describe the session that is next to be claimed. Its solving time
  // counts as 0 until it has first been claimed.
  double elapsed = 0;
  int64_t memory_mb = 0;
};

enum class Change : char { kQueued = 'q', kProgressed = 'p', kSignalled = 's' };

// Thread-safe. Each method is one transaction. UNAVAILABLE means that it may or
// may not have happened, and is safe to repeat.
class Store {
 public:
  virtual ~Store() = default;

  // Whether it outlives the process, and whether other processes use it too.
  virtual bool durable() const = 0;
  virtual bool shared() const = 0;

  // Returns the session that this request made before, if any. Fails with
  // ALREADY_EXISTS if the fingerprints differ, and with INTERNAL if the request
  // has been barred.
  virtual absl::StatusOr<std::optional<v1::Session>> FindRequest(
      const NewSession& request) = 0;
  // Returns the session, or the earlier one that FindRequest() would.
  virtual absl::StatusOr<v1::Session> Create(const NewSession& request,
                                             const Allowance& allowance) = 0;
  // Stores a finished session that holds nothing but `cause`. It is listed,
  // deleted and expired like any other. Reading it, or finding its request,
  // fails as INTERNAL with that text. This works on a full disk, and does
  // nothing if the request has a session.
  virtual absl::Status BarRequest(const Key& key, const std::string& request_id,
                                  const std::string& cause) = 0;
  // Returns the session, with those of `parts` that it has. If `from_round` is
  // positive, the snapshot also has the first chunk that ends at or after that
  // round. The chunk comes from `lane`, unless the session's own history has
  // earlier rounds to give.
  virtual absl::StatusOr<Snapshot> Read(const Key& key,
                                        const std::vector<Part>& parts = {},
                                        int64_t from_round = 0,
                                        std::optional<Lane> lane = {}) = 0;
  // Records that a reader of the lane has come to `next_round`. It opens the
  // lane if need be, unless the session has finished or has too many.
  virtual absl::Status Follow(const Key& key, Lane lane,
                              int64_t next_round) = 0;
  // Closes the lanes of some sessions that finished over `seconds` ago.
  virtual absl::Status ExpireLanes(double seconds) = 0;
  // Returns up to `size` sessions, newest first. `page` is 0 for the first
  // page, and Page::next for a later one. With no `owner`, it lists everyone's.
  virtual absl::StatusOr<Page> List(const std::optional<std::string>& owner,
                                    int64_t page, int size) = 0;
  virtual absl::StatusOr<std::string> OwnerOf(const std::string& id) = 0;
  // Raises the signals that are true. Cancelling a queued session finishes it,
  // which sets `finished_it`, if that is given.
  virtual absl::StatusOr<v1::Session> Signal(const Key& key, Signals signals,
                                             bool* finished_it = nullptr) = 0;
  // Queues a finished session again, after `edit` has changed its options. If
  // the last such call had the same `request_id`, and that is not empty,
  // nothing changes.
  virtual absl::StatusOr<v1::Session> Requeue(
      const Key& key, const std::string& request_id, const Allowance& allowance,
      const std::function<void(v1::Session&)>& edit) = 0;
  virtual absl::Status Delete(const Key& key) = 0;
  // Deletes some sessions that finished over `seconds` ago, and returns them.
  virtual absl::StatusOr<std::vector<Key>> Expire(double seconds) = 0;

  // A session is waiting if it is queued or its lease has run out. Among those
  // with up to `max_crashes`, the next is the one with the most crashes, then
  // the least solving time, then the oldest. Claim() returns a lease on the
  // next one if it fits in `max_memory_mb`, and otherwise nothing. No other may
  // overtake it, or a large one could wait for ever.
  virtual absl::StatusOr<std::optional<Lease>> Claim(int64_t max_memory_mb,
                                                     int max_crashes) = 0;
  // Returns how many sessions are waiting, and which one Claim() would take
  // next.
  virtual absl::StatusOr<Backlog> Waiting(int max_crashes = INT32_MAX) = 0;
  // Extends the leases. For each, it returns what callers have asked of the
  // session, or nothing if the lease has been lost.
  virtual absl::StatusOr<std::vector<std::optional<Wishes>>> Renew(
      const std::vector<Lease>& leases) = 0;
  // Stores `progress`, or fails with ABORTED if the lease has been lost. A
  // session that goes back to the queue after it was cancelled is finished
  // instead.
  virtual absl::Status Commit(const Lease& lease, const Progress& progress) = 0;
  // Gives up a lease, and leaves the session at its last commit. With a
  // `failure` it finishes there, as cancelled if that is the code. With OK it
  // goes back to the queue. This works on a full disk, and does nothing if the
  // lease has been lost.
  virtual absl::Status Release(const Lease& lease,
                               const absl::Status& failure) = 0;

  // Sets the function that is told of changes, and must come before any other
  // use of the store. `listener` is called from any thread, and must not block.
  // In a shared store a change may go unannounced, so poll too. Set it to null
  // to stop.
  virtual void Listen(
      std::function<void(Change, const std::string& id)> listener) = 0;
};

std::string NewSessionId();

// Finishes a session as failed, or as cancelled if that is the cause's code.
void MarkStopped(const absl::Status& cause, v1::Session& session);

// `location` is as for saddled's --store.
absl::StatusOr<std::unique_ptr<Store>> OpenStore(const std::string& location,
                                                 double lease_seconds);

// Copies an SQLite store as it is at one moment, while its server goes on.
absl::Status BackUpStore(const std::string& location, const std::string& copy);

}  // namespace saddle::server

#endif  // SERVER_STORE_STORE_H_
