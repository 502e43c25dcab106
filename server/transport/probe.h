#ifndef SERVER_TRANSPORT_PROBE_H_
#define SERVER_TRANSPORT_PROBE_H_

#include <string>

namespace saddle::server {

// Asks the standard health service at `address`, without TLS.
bool IsServing(const std::string& address);

}  // namespace saddle::server

#endif  // SERVER_TRANSPORT_PROBE_H_
