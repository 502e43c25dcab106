#include "server/transport/listener.h"

#include <netdb.h>
#include <netinet/in.h>
#include <netinet/tcp.h>
#include <sys/socket.h>
#include <sys/un.h>

#include <cerrno>
#include <cstddef>
#include <cstring>
#include <filesystem>
#include <set>
#include <system_error>

#include "absl/strings/numbers.h"
#include "absl/strings/str_cat.h"
#include "common/api/addresses.h"

namespace saddle::server {
namespace {

constexpr int kSocketFlags = SOCK_NONBLOCK | SOCK_CLOEXEC;

void SetOption(const Descriptor& socket, int level, int option, int value) {
  setsockopt(socket.get(), level, option, &value, sizeof(value));
}

// Returns a socket that listens at `address`. On failure it returns no
// descriptor, and sets `error`.
Descriptor ListenAt(const sockaddr* address, socklen_t size,
                    std::error_code& error) {
  Descriptor made(socket(address->sa_family, SOCK_STREAM | kSocketFlags, 0));
  if (made) {
    SetOption(made, SOL_SOCKET, SO_REUSEADDR, 1);
    if (address->sa_family == AF_INET6)
      SetOption(made, IPPROTO_IPV6, IPV6_V6ONLY, 1);
    if (bind(made.get(), address, size) == 0 &&
        listen(made.get(), SOMAXCONN) == 0)
      return made;
  }
  error.assign(errno, std::generic_category());
  return Descriptor();
}

// Removes the socket's file if nothing accepts connections there, as after a
// server was killed.
void RemoveIfAbandoned(const std::string& file, const sockaddr* address,
                       socklen_t size) {
  std::error_code ignored;
  const Descriptor caller(socket(AF_UNIX, SOCK_STREAM | kSocketFlags, 0));
  if (std::filesystem::is_socket(file, ignored) &&
      connect(caller.get(), address, size) != 0 && errno == ECONNREFUSED)
    unlink(file.c_str());
}

// Returns `address` as HOST:PORT. As in gRPC, "dns:///" may come first, and the
// default port is that of HTTPS.
std::string HostAndPort(std::string address) {
  if (address.starts_with("dns:/")) address.erase(0, address.rfind('/') + 1);
  const bool has_port =
      address.find(':') != std::string::npos && !address.ends_with(']');
  return has_port ? address : address + ":443";
}

in_port_t& PortIn(sockaddr* address) {
  return address->sa_family == AF_INET6
             ? reinterpret_cast<sockaddr_in6*>(address)->sin6_port
             : reinterpret_cast<sockaddr_in*>(address)->sin_port;
}

}  // namespace

absl::StatusOr<std::unique_ptr<Listener>> Listener::Open(
    const char* flag, const std::string& address, Wildcard wildcard) {
  std::unique_ptr<Listener> listener(new Listener);
  const std::string trouble =
      IsUnixAddress(address)
          ? listener->OpenUnix(address)
          : listener->OpenTcp(HostAndPort(address), wildcard);
  if (trouble.empty()) return listener;
  return absl::UnavailableError(
      absl::StrCat("cannot listen on ", address, ": ", trouble, ". Give ", flag,
                   " a HOST:PORT or a unix:PATH that nothing else uses."));
}

Listener::~Listener() {
  if (!file_.empty()) unlink(file_.c_str());
}

std::string Listener::OpenUnix(const std::string& address) {
  const bool is_file = address.starts_with("unix:");
  const std::string name = address.substr(address.find(':') + 1);
  sockaddr_un unix_address{.sun_family = AF_UNIX};
  if (name.empty() || name.size() >= sizeof(unix_address.sun_path))
    return absl::StrCat("the path must have from 1 to ",
                        sizeof(unix_address.sun_path) - 1, " bytes");
  // A zero byte comes after a file's name, and before an abstract one.
  name.copy(unix_address.sun_path + (is_file ? 0 : 1), name.size());
  const auto* generic = reinterpret_cast<const sockaddr*>(&unix_address);
  const socklen_t size = offsetof(sockaddr_un, sun_path) + name.size() + 1;
  if (is_file) RemoveIfAbandoned(name, generic, size);
  std::error_code error;
  sockets_.push_back(ListenAt(generic, size, error));
  if (error) return error.message();
  address_ = address;
  if (is_file) file_ = name;
  return "";
}

std::string Listener::OpenTcp(const std::string& address, Wildcard wildcard) {
  const size_t colon = address.rfind(':');
  int port = 0;
  if (!absl::SimpleAtoi(address.substr(colon + 1), &port) || port < 0 ||
      port > UINT16_MAX)
    return "it has no port from 0 to 65535";
  std::string host = address.substr(0, colon);
  if (host.starts_with('[') && host.ends_with(']'))
    host = host.substr(1, host.size() - 2);
  // With no host, getaddrinfo() gives the wildcard of each version.
  const bool everywhere = wildcard == Wildcard::kBothIpVersions &&
                          (host == "0.0.0.0" || host == "::");
  const addrinfo wanted{.ai_flags = AI_PASSIVE, .ai_socktype = SOCK_STREAM};
  addrinfo* first = nullptr;
  if (const int code = getaddrinfo(everywhere ? nullptr : host.c_str(), "0",
                                   &wanted, &first))
    return gai_strerror(code);
  const std::unique_ptr<addrinfo, void (*)(addrinfo*)> owned(first,
                                                             freeaddrinfo);
  // A name may have several addresses, of which this machine lacks some.
  std::error_code error;
  std::set<std::string> seen;
  for (addrinfo* one = first; one != nullptr; one = one->ai_next) {
    if (!seen.emplace(reinterpret_cast<char*>(one->ai_addr), one->ai_addrlen)
             .second)
      continue;
    PortIn(one->ai_addr) = htons(port);
    Descriptor socket = ListenAt(one->ai_addr, one->ai_addrlen, error);
    if (error == std::errc::address_in_use) return error.message();
    if (!socket) continue;
    getsockname(socket.get(), one->ai_addr, &one->ai_addrlen);
    port = ntohs(PortIn(one->ai_addr));
    sockets_.push_back(std::move(socket));
  }
  if (sockets_.empty()) return error.message();
  address_ = absl::StrCat(address.substr(0, colon), ":", port);
  return "";
}

Descriptor AcceptFrom(const Descriptor& listening) {
  Descriptor connection(
      accept4(listening.get(), nullptr, nullptr, kSocketFlags));
  if (connection) SetOption(connection, IPPROTO_TCP, TCP_NODELAY, 1);
  return connection;
}

}  // namespace saddle::server
