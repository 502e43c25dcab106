#ifndef SERVER_DAEMON_METRICS_PORT_H_
#define SERVER_DAEMON_METRICS_PORT_H_

#include <functional>
#include <memory>
#include <string>

#include "server/http/port.h"

namespace saddle::server {

// Serves the text of `page` at /metrics, until the result is destroyed.
// `addresses` is a list with commas. Besides what a Listener takes, an entry
// may be a port alone, for every IPv4 address.
absl::StatusOr<std::unique_ptr<HttpPort>> ServeMetrics(
    const std::string& addresses, std::function<std::string()> page);

}  // namespace saddle::server

#endif  // SERVER_DAEMON_METRICS_PORT_H_
