#ifndef SERVER_DAEMON_MONITOR_H_
#define SERVER_DAEMON_MONITOR_H_

#include <memory>
#include <string>

#include "absl/status/statusor.h"
#include "server/base/observer.h"

namespace saddle::server {

// Logs each event to standard error as a line of JSON. Serves Prometheus
// metrics at `metrics_listen`, unless that is empty.
absl::StatusOr<std::unique_ptr<Observer>> NewMonitor(
    const std::string& metrics_listen);

}  // namespace saddle::server

#endif  // SERVER_DAEMON_MONITOR_H_
