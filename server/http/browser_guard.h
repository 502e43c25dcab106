// A browser lets any site send requests to any port, with the user's network
// access and client certificate. Only a token keeps such requests out by
// itself.
#ifndef SERVER_HTTP_BROWSER_GUARD_H_
#define SERVER_HTTP_BROWSER_GUARD_H_

#include <string>

#include "absl/status/status.h"

namespace saddle::server {

// Refuses a request that another site's page has made. `origin` and `host` are
// those headers, and each may be empty.
absl::Status CheckOrigin(const std::string& origin, const std::string& host);

// Refuses a host name that another site could have pointed at this machine (DNS
// rebinding). That is any name but localhost and the one in `own_address`.
absl::Status CheckHost(const std::string& host, const std::string& own_address);

}  // namespace saddle::server

#endif  // SERVER_HTTP_BROWSER_GUARD_H_
