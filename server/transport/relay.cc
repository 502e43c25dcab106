#include "server/transport/relay.h"

#include <grpcpp/server_posix.h>
#include <sys/socket.h>

#include <array>
#include <utility>

#include "server/transport/call_tracker.h"
#include "server/transport/wire.h"

namespace saddle::server {
namespace {

// What every HTTP/2 client says first.
constexpr std::string_view kPreface = "PRI * HTTP/2.0\r\n\r\nSM\r\n\r\n";
constexpr std::string_view kNotGrpc =
    "HTTP/1.1 400 Bad Request\r\nContent-Type: text/plain\r\n"
    "Connection: close\r\n\r\n"
    "This port of saddled speaks gRPC. For a page, run `saddle ui`.\n";

// The most that one turn moves in each direction. No more is read until that
// has been sent, so a slow reader holds back only its own connection.
using RelayBuffer = std::array<char, 64 << 10>;

class Relay : public Line {
 public:
  Relay(Descriptor client, Watch watch, SSL_CTX* tls, grpc::Server& server,
        Intake& intake)
      : client_(std::move(client), tls),
        watch_(std::move(watch)),
        server_(server),
        intake_(intake) {
    watch_(client_.socket());
  }

  bool established() const override { return inner_ != nullptr; }

  Progress Turn() override {
    RelayBuffer buffer;
    return inner_ ? Pass(buffer) : Greet(buffer);
  }

 private:
  // gRPC's side of the connection.
  struct Inner {
    Inner(Descriptor socket, Intake& intake, Origin origin)
        : wire(std::move(socket)), calls(intake, std::move(origin)) {}
    Wire wire;
    CallTracker calls;
  };

  // gRPC hears of a connection only once the preface has come.
  Progress Greet(RelayBuffer& buffer) {
    const std::string_view got = client_.Read(buffer);
    if (got.empty())
      return client_.ended() ? Progress::kOver : Progress::kWaiting;
    greeting_ += got;
    if (greeting_.starts_with(kPreface)) return Connect();
    if (kPreface.starts_with(greeting_)) return Progress::kMoved;
    client_.unsent = kNotGrpc;
    client_.Flush();
    return Progress::kOver;
  }

  Progress Connect() {
    std::array<int, 2> pair{};
    if (socketpair(AF_UNIX, SOCK_STREAM | SOCK_NONBLOCK | SOCK_CLOEXEC, 0,
                   pair.data()) != 0)
      return Progress::kOver;
    Descriptor ours(pair[0]);
    Descriptor theirs(pair[1]);
    watch_(ours);
    inner_ = std::make_unique<Inner>(
        std::move(ours), intake_,
        Origin{PeerOf(client_.socket()), client_.certificate_name()});
    inner_->wire.unsent = kPreface;
    inner_->calls.FromClient(
        std::exchange(greeting_, {}).substr(kPreface.size()),
        inner_->wire.unsent);
    grpc::AddInsecureChannelFromFd(&server_, theirs.Release());
    return Progress::kMoved;
  }

  Progress Pass(RelayBuffer& buffer) {
    Wire& inner = inner_->wire;
    bool moved = false;
    if (inner.unsent.empty()) {
      const std::string_view got = client_.Read(buffer);
      inner_->calls.FromClient(got, inner.unsent);
      moved = !got.empty();
    }
    moved |= inner.Flush();
    if (client_.unsent.empty()) {
      client_.unsent = inner.Read(buffer);
      inner_->calls.FromServer(client_.unsent);
    }
    moved |= client_.Flush();
    // A side is read only when all that it said before has been passed on.
    if (client_.ended() || inner.ended()) return Progress::kOver;
    return moved ? Progress::kMoved : Progress::kWaiting;
  }

  Wire client_;
  const Watch watch_;
  grpc::Server& server_;
  Intake& intake_;
  std::string greeting_;
  std::unique_ptr<Inner> inner_;
};

}  // namespace

std::unique_ptr<Line> NewRelay(Descriptor client, const Line::Watch& watch,
                               SSL_CTX* tls, grpc::Server& server,
                               Intake& intake) {
  return std::make_unique<Relay>(std::move(client), watch, tls, server, intake);
}

}  // namespace saddle::server
