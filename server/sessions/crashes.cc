#include "server/sessions/crashes.h"

#include <optional>
#include <vector>

#include "absl/strings/escaping.h"
#include "absl/strings/numbers.h"
#include "absl/strings/str_split.h"
#include "core/base/status.h"
#include "server/sessions/runner.h"

namespace saddle::server {
namespace {

// A record is "session:OWNER:ID:FENCE" or "request:OWNER:REQUEST_ID". The
// owner and the ids are in hexadecimal, since they may have any characters.
std::vector<std::string> FieldsOf(const std::string& record) {
  return absl::StrSplit(record, ':');
}

std::optional<Lease> LeaseIn(const std::string& record) {
  const std::vector<std::string> fields = FieldsOf(record);
  Lease lease;
  if (fields.size() != 4 || fields[0] != "session" ||
      !absl::SimpleAtoi(fields[3], &lease.fence))
    return std::nullopt;
  lease.key = {absl::HexStringToBytes(fields[1]),
               absl::HexStringToBytes(fields[2])};
  return lease;
}

absl::Status FailSession(const Lease& lease, const char* signal, Store& store,
                         Observer& observer) {
  const std::string cause = absl::StrCat(
      "the server crashed with ", signal,
      " while it was running this session. That is a fault in Saddle, so "
      "please report it with the game. The answer is the best that was saved "
      "before the crash. Resuming may crash the server again, so submit the "
      "game with another engine instead.");
  RETURN_IF_ERROR(store.Release(lease, absl::InternalError(cause)));
  // The session may have ended, or been deleted, before the crash.
  const absl::StatusOr<Snapshot> stored = store.Read(lease.key);
  if (stored.ok() && stored->session.result().error() == cause)
    observer.Finished(lease.key.owner, EndingOf(stored->session));
  return absl::OkStatus();
}

// Records that the request must be refused from now on. A client whose server
// has gone repeats its request under the same id, and would otherwise crash
// each replica in turn.
absl::Status BarRequest(const std::string& owner, const std::string& request_id,
                        const char* signal, Store& store) {
  return store.BarRequest(
      {owner, NewSessionId()}, request_id,
      absl::StrCat("the server crashed with ", signal,
                   " while it was setting up the game of request_id \"",
                   request_id,
                   "\", so there is no answer. That is a fault in Saddle, so "
                   "please report it with the game. Sending the game again "
                   "may crash the server again."));
}

}  // namespace

std::string SessionRecord(const Lease& lease) {
  return absl::StrCat("session:", absl::BytesToHexString(lease.key.owner), ":",
                      absl::BytesToHexString(lease.key.id), ":", lease.fence);
}

std::string RequestRecord(const std::string& owner,
                          const std::string& request_id) {
  if (request_id.empty()) return "";
  return absl::StrCat("request:", absl::BytesToHexString(owner), ":",
                      absl::BytesToHexString(request_id));
}

absl::Status RecordCrash(const Crash& crash, Store& store, Observer& observer) {
  const char* signal = CrashSignalName(crash.signal);
  if (const std::optional<Lease> lease = LeaseIn(crash.culprit)) {
    RETURN_IF_ERROR(FailSession(*lease, signal, store, observer));
  } else if (const std::vector<std::string> fields = FieldsOf(crash.culprit);
             fields.size() == 3 && fields[0] == "request") {
    RETURN_IF_ERROR(BarRequest(absl::HexStringToBytes(fields[1]),
                               absl::HexStringToBytes(fields[2]), signal,
                               store));
  }
  for (const std::string& record : crash.bystanders) {
    if (const std::optional<Lease> lease = LeaseIn(record))
      RETURN_IF_ERROR(store.Release(*lease, absl::OkStatus()));
  }
  return absl::OkStatus();
}

}  // namespace saddle::server
