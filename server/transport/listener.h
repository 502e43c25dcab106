#ifndef SERVER_TRANSPORT_LISTENER_H_
#define SERVER_TRANSPORT_LISTENER_H_

#include <cstdint>
#include <memory>
#include <string>
#include <vector>

#include "absl/status/statusor.h"
#include "server/transport/descriptor.h"

namespace saddle::server {

// The listening sockets of one address. None of them blocks.
class Listener {
 public:
  // What the hosts 0.0.0.0 and [::] stand for.
  enum class Wildcard : uint8_t { kBothIpVersions, kItsOwnIpVersion };

  // `address` is HOST:PORT, unix:PATH or unix-abstract:NAME. Port 0 picks a
  // free one. Errors name `flag`.
  static absl::StatusOr<std::unique_ptr<Listener>> Open(
      const char* flag, const std::string& address,
      Wildcard wildcard = Wildcard::kBothIpVersions);
  // Removes the socket's file, if it has one.
  ~Listener();

  // What a client should be given, with the port that was picked.
  const std::string& address() const { return address_; }
  const std::vector<Descriptor>& sockets() const { return sockets_; }

 private:
  Listener() = default;
  // These return what went wrong, or "" on success.
  std::string OpenUnix(const std::string& address);
  std::string OpenTcp(const std::string& address, Wildcard wildcard);

  std::string address_;
  std::vector<Descriptor> sockets_;
  std::string file_;
};

// Takes a waiting connection, which will not block. If there is none, errno
// says why.
Descriptor AcceptFrom(const Descriptor& listening);

}  // namespace saddle::server

#endif  // SERVER_TRANSPORT_LISTENER_H_
