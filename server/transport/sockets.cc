#include "server/transport/sockets.h"

#include <linux/tcp.h>
#include <netdb.h>
#include <netinet/in.h>
#include <sys/socket.h>

#include <array>
#include <filesystem>
#include <utility>

#include "absl/strings/numbers.h"
#include "absl/strings/str_cat.h"
#include "absl/strings/str_replace.h"

namespace saddle::server {
namespace {

// gRPC and the C library write a link-local address's "%eth0" differently.
std::string WithoutZone(std::string name) {
  const size_t zone = name.find('%');
  return zone == std::string::npos ? name
                                   : name.erase(zone, name.rfind(':') - zone);
}

uint64_t CookieOf(int descriptor) {
  uint64_t cookie = 0;
  socklen_t size = sizeof(cookie);
  getsockopt(descriptor, SOL_SOCKET, SO_COOKIE, &cookie, &size);
  return cookie;
}

int64_t ReceivedBy(int descriptor) {
  tcp_info facts = {};
  socklen_t size = sizeof(facts);
  getsockopt(descriptor, IPPROTO_TCP, TCP_INFO, &facts, &size);
  return static_cast<int64_t>(facts.tcpi_bytes_received);
}

}  // namespace

// "ipv6:%5B::1%5D:80" becomes "::1:80", and "ipv4:1.2.3.4:80" becomes
// "1.2.3.4:80".
std::string PlainPeer(const std::string& peer) {
  return WithoutZone(absl::StrReplaceAll(peer, {{"ipv4:", ""},
                                                {"ipv6:", ""},
                                                {"%5B", ""},
                                                {"%5D", ""},
                                                {"[", ""},
                                                {"]", ""}}));
}

Socket::Socket(int descriptor)
    : descriptor_(descriptor),
      cookie_(CookieOf(descriptor)),
      received_(ReceivedBy(descriptor)) {}

std::multimap<std::string, Socket> Socket::FindAll() {
  std::multimap<std::string, Socket> sockets;
  std::error_code error;
  for (std::filesystem::directory_iterator entry("/proc/self/fd", error), end;
       !error && entry != end; entry.increment(error)) {
    int descriptor = 0;
    sockaddr_storage storage = {};
    auto* peer = reinterpret_cast<sockaddr*>(&storage);
    socklen_t size = sizeof(storage);
    std::array<char, NI_MAXHOST> host{};
    std::array<char, NI_MAXSERV> port{};
    if (!absl::SimpleAtoi(entry->path().filename().string(), &descriptor) ||
        getpeername(descriptor, peer, &size) != 0 ||
        getnameinfo(peer, size, host.data(), host.size(), port.data(),
                    port.size(), NI_NUMERICHOST | NI_NUMERICSERV) != 0)
      continue;
    // gRPC gives an IPv4 peer of an IPv6 socket its IPv4 name.
    std::string name = absl::StrCat(host.data(), ":", port.data());
    if (name.starts_with("::ffff:") && name.find('.') != std::string::npos)
      name.erase(0, 7);
    sockets.emplace(WithoutZone(name), Socket(descriptor));
  }
  return sockets;
}

int64_t Socket::TakeReceived() {
  const int64_t now = ReceivedBy(descriptor_);
  if (CookieOf(descriptor_) != cookie_) return 0;
  return now - std::exchange(received_, now);
}

}  // namespace saddle::server
