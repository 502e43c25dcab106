#ifndef SERVER_TRANSPORT_PROBE_H_
#define SERVER_TRANSPORT_PROBE_H_

#include <string>

#include "absl/status/status.h"

namespace saddle::server {

// Asks the standard health service at `address`. Returns OK if the server is
// ready, and otherwise an error that says why not. With a `ca_file` it uses
// TLS.
absl::Status Probe(const std::string& address, const std::string& ca_file);

}  // namespace saddle::server

#endif  // SERVER_TRANSPORT_PROBE_H_
