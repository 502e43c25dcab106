#ifndef SERVER_API_API_H_
#define SERVER_API_API_H_

#include <functional>
#include <memory>
#include <string>
#include <vector>

#include "server/api/call.h"
#include "server/sessions/sessions.h"

namespace saddle::server {

// Returns the RPCs of SolverService.
std::vector<Method> Methods(const Services& services, Sessions& sessions);

// Parses a request, after reserving the memory that parsing takes.
absl::Status Parse(Work& work, std::optional<std::string> bytes,
                   google::protobuf::Message& request);

// Returns the handler of Solve if `creates` is set, and otherwise of
// WatchSession.
std::unique_ptr<Handler> NewWatchHandler(const Services& services,
                                         Sessions& sessions, Call& call,
                                         bool creates);

// Serves WatchSessions.
std::unique_ptr<Handler> NewSessionListHandler(Resources& resources,
                                               Sessions& sessions, Call& call);

std::unique_ptr<Handler> NewLearnHandler(Resources& resources, Call& call);
std::unique_ptr<Handler> NewOracleHandler(Resources& resources, Call& call);

}  // namespace saddle::server

#endif  // SERVER_API_API_H_
