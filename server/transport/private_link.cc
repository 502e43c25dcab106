#include "server/transport/private_link.h"

#include <endian.h>
#include <poll.h>
#include <sys/socket.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <climits>
#include <cstring>
#include <utility>

#include "common/api/reasons.h"
#include "core/base/abort.h"
#include "core/base/status.h"
#include "server/standard/error_details.h"

namespace saddle::server {
namespace {

// A child of the program may hold the link open, so the server also checks this
// often whether the program itself is still there.
constexpr int kParentCheckMs = 500;

bool Receive(int socket, char* data, size_t size) {
  while (size > 0) {
    const ssize_t got = recv(socket, data, size, MSG_WAITALL);
    if (got < 0 && errno == EINTR) continue;
    if (got <= 0) return false;
    data += got;
    size -= got;
  }
  return true;
}

// Returns how much was sent.
size_t SendSome(int socket, std::string_view bytes, int flags) {
  size_t done = 0;
  while (done < bytes.size()) {
    const ssize_t sent = send(socket, bytes.data() + done, bytes.size() - done,
                              flags | MSG_NOSIGNAL);
    if (sent < 0 && errno != EINTR) break;
    if (sent > 0) done += sent;
  }
  return done;
}

std::string Frame(char kind, std::string body) {
  const uint64_t length = htole64(body.size() + 1);
  std::string head(reinterpret_cast<const char*>(&length), sizeof(length));
  body.insert(0, head + kind);
  return body;
}

std::string LastFrames(const absl::Status& status) {
  return Frame('E', absl::StrCat(absl::StatusCodeToString(status.code()), "\n",
                                 ReasonOf(status), "\n", status.message())) +
         (status.ok() ? "" : Frame('D', ErrorDetails(status)));
}

// One call over the private link. Every read or write that may block runs as a
// task of the pool.
class LinkedCall : public Call,
                   public std::enable_shared_from_this<LinkedCall> {
 public:
  LinkedCall(int socket, TaskPool& pool) : socket_(socket), pool_(pool) {}
  ~LinkedCall() override { close(socket_); }

  int socket() const { return socket_; }

  // The call keeps itself alive from here until it has finished.
  void Start(const Method& method) {
    self_ = shared_from_this();
    handler_ = method.start(*this);
    Read();
  }

  // Is called when either side has shut the socket.
  void OnHangUp() {
    if (finishing_) return;
    cancelled_ = true;
    handler_->OnCancelled();
  }

  const std::string& caller() const override { return caller_; }
  const std::atomic<bool>& cancelled() const override { return cancelled_; }

  void Read() override {
    pool_.Post([self = shared_from_this()] {
      absl::StatusOr<std::optional<std::string>> request =
          Guarded([&] { return self->NextRequest(); });
      request.ok() ? self->handler_->OnRead(*std::move(request))
                   : self->Finish(request.status());
    });
  }

  void Write(std::string message) override {
    Send(Frame('M', std::move(message)),
         [](LinkedCall& call, bool ok) { call.handler_->OnWritten(ok); });
  }

  void Finish(const absl::Status& status) override {
    EndWith(LastFrames(status));
  }
  void WriteAndFinish(std::string message) override {
    EndWith(Frame('M', std::move(message)) + LastFrames(absl::OkStatus()));
  }

 private:
  absl::StatusOr<std::optional<std::string>> NextRequest() const {
    uint64_t length = 0;
    if (!Receive(socket_, reinterpret_cast<char*>(&length), sizeof(length)))
      return std::nullopt;
    if (le64toh(length) > INT_MAX)
      return WithReason(
          reason::kTooLarge,
          absl::ResourceExhaustedError("the request is past Protobuf's limit "
                                       "of 2 GB. Send a smaller game."));
    std::string message(le64toh(length), '\0');
    if (!Receive(socket_, message.data(), message.size())) return std::nullopt;
    return message;
  }

  void EndWith(std::string frames) {
    finishing_ = true;
    Send(std::move(frames), [](LinkedCall& call, bool /*ok*/) {
      shutdown(call.socket_, SHUT_RDWR);
      call.self_.reset();
    });
  }

  // Sends `bytes`, and calls `then` with whether all were sent. Most messages
  // fit in the socket's buffer, and so need no other thread.
  void Send(std::string bytes, void (*then)(LinkedCall&, bool ok)) {
    const std::shared_ptr<LinkedCall> self = shared_from_this();
    bytes.erase(0, SendSome(socket_, bytes, MSG_DONTWAIT));
    if (bytes.empty()) return then(*this, true);
    pool_.Post([self, then, bytes = std::move(bytes)] {
      then(*self, SendSome(self->socket_, bytes, 0) == bytes.size());
    });
  }

  const int socket_;
  TaskPool& pool_;
  const std::string caller_;
  std::atomic<bool> cancelled_ = false;
  std::atomic<bool> finishing_ = false;
  std::shared_ptr<LinkedCall> self_;
  std::unique_ptr<Handler> handler_;
};

// Receives the next call's packet, and sets `name` to its method. Returns the
// call's socket, or -1 if the packet had none, or nothing if the link has
// closed.
std::optional<int> ReceiveCall(int link, std::string& name) {
  constexpr size_t kLongestName = 64;
  name.resize(kLongestName);
  iovec part{name.data(), name.size()};
  alignas(cmsghdr) std::array<char, CMSG_SPACE(sizeof(int))> control{};
  msghdr packet{.msg_iov = &part,
                .msg_iovlen = 1,
                .msg_control = control.data(),
                .msg_controllen = control.size()};
  const ssize_t length = recvmsg(link, &packet, MSG_CMSG_CLOEXEC);
  if (length <= 0) return std::nullopt;
  name.resize(length);
  int socket = -1;
  if (const cmsghdr* attached = CMSG_FIRSTHDR(&packet);
      attached != nullptr && attached->cmsg_type == SCM_RIGHTS)
    std::memcpy(&socket, CMSG_DATA(attached), sizeof(socket));
  return socket;
}

}  // namespace

absl::Status ServePrivateLink(int link, const std::vector<Method>& methods,
                              TaskPool& pool) {
  int type = 0;
  socklen_t size = sizeof(type);
  if (getsockopt(link, SOL_SOCKET, SO_TYPE, &type, &size) != 0 ||
      type != SOCK_SEQPACKET)
    return Invalid(
        "--private is for the Python package, which gives it a socket as "
        "standard input. Leave it out.");
  const pid_t parent = getppid();
  std::vector<std::shared_ptr<LinkedCall>> calls;
  std::vector<pollfd> watched;
  std::string name;
  while (getppid() == parent) {
    // With no events asked for, only a hang-up is reported.
    watched.clear();
    for (const auto& call : calls) watched.push_back({call->socket(), 0});
    watched.push_back({link, POLLIN});
    if (poll(watched.data(), watched.size(), kParentCheckMs) <= 0) continue;
    for (size_t i = 0; i < calls.size(); ++i) {
      if (watched[i].revents != 0) std::exchange(calls[i], nullptr)->OnHangUp();
    }
    std::erase(calls, nullptr);
    if (watched.back().revents == 0) continue;
    const std::optional<int> socket = ReceiveCall(link, name);
    if (!socket) break;
    if (*socket < 0) continue;
    LinkedCall& call =
        *calls.emplace_back(std::make_shared<LinkedCall>(*socket, pool));
    const auto method = std::ranges::find(methods, name, &Method::name);
    if (method == methods.end()) {
      call.Finish(absl::UnimplementedError("this saddled has no " + name +
                                           ". Use a newer one."));
    } else {
      call.Start(*method);
    }
  }
  return absl::OkStatus();
}

}  // namespace saddle::server
