// What a crash means for the sessions. server/base/crash_trap.h catches it.
#ifndef SERVER_SESSIONS_CRASHES_H_
#define SERVER_SESSIONS_CRASHES_H_

#include <string>

#include "server/base/crash_trap.h"
#include "server/base/observer.h"
#include "server/store/store.h"

namespace saddle::server {

// These return a Suspect's record: for a session that runs under a lease, and
// for a request to create one. A request with no id has an empty record.
std::string SessionRecord(const Lease& lease);
std::string RequestRecord(const std::string& owner,
                          const std::string& request_id);

// Fails the culprit at its last commit, or bars it if it is a request. Returns
// the other sessions to the queue, with no crash counted against them. It is
// safe to repeat.
absl::Status RecordCrash(const Crash& crash, Store& store, Observer& observer);

}  // namespace saddle::server

#endif  // SERVER_SESSIONS_CRASHES_H_
