#include "server/http/browser_guard.h"

#include <arpa/inet.h>

#include "absl/strings/ascii.h"

namespace saddle::server {
namespace {

// Returns the host of HOST or HOST:PORT, in lower case. The port is no sign of
// anything, since a container's port is often published under another number.
std::string WithoutPort(const std::string& address) {
  return absl::AsciiStrToLower(
      address.ends_with(']') ? address : address.substr(0, address.rfind(':')));
}

bool IsIpAddress(const std::string& host) {
  in6_addr number{};
  if (host.starts_with('[') && host.ends_with(']'))
    return inet_pton(AF_INET6, host.substr(1, host.size() - 2).c_str(),
                     &number) == 1;
  return inet_pton(AF_INET, host.c_str(), &number) == 1;
}

}  // namespace

absl::Status CheckOrigin(const std::string& origin, const std::string& host) {
  if (origin.empty() || origin == "http://" + host ||
      origin == "https://" + host)
    return absl::OkStatus();
  return absl::PermissionDeniedError(
      "the request comes from another site's page. Only Saddle's own page may "
      "use this address from a browser.");
}

absl::Status CheckHost(const std::string& host,
                       const std::string& own_address) {
  const std::string name = WithoutPort(host);
  if (name.empty() || name == "localhost" || IsIpAddress(name) ||
      name == WithoutPort(own_address))
    return absl::OkStatus();
  return absl::PermissionDeniedError(
      "a server without tokens answers to no host name but its own. Use "
      "localhost or its IP address, or give the server a token file.");
}

}  // namespace saddle::server
