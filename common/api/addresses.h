// Kinds of address, for the client and the server alike.
#ifndef COMMON_API_ADDRESSES_H_
#define COMMON_API_ADDRESSES_H_

#include <arpa/inet.h>

#include <string>

namespace saddle {

inline bool IsUnixAddress(const std::string& address) {
  return address.starts_with("unix:") || address.starts_with("unix-abstract:");
}

// Whether only this machine can reach it.
inline bool IsLocalAddress(const std::string& address) {
  const std::string host = address.substr(0, address.rfind(':'));
  in_addr number{};
  return IsUnixAddress(address) || host == "localhost" || host == "[::1]" ||
         (inet_pton(AF_INET, host.c_str(), &number) == 1 &&
          ntohl(number.s_addr) >> 24 == IN_LOOPBACKNET);
}

}  // namespace saddle

#endif  // COMMON_API_ADDRESSES_H_
