// The whole server, for saddled and for the one that the CLI embeds.
#ifndef SERVER_SERVER_H_
#define SERVER_SERVER_H_

#include <memory>
#include <string>
#include <vector>

#include "absl/status/statusor.h"
#include "server/access/access.h"
#include "server/base/observer.h"
#include "server/base/resources.h"

namespace grpc {
class Channel;
}

namespace saddle::server {

struct ServerOptions {
  // HOST:PORT, where port 0 picks a free one, or unix:PATH. Empty for no port
  // at all.
  std::string listen = "127.0.0.1:50051";
  // If not empty, a port that serves only health, without TLS.
  std::string health_listen;
  // If not empty, a port that serves the API as JSON, and the page.
  std::string http_listen;
  std::string store = "memory";
  AccessOptions access;
  // The callers who may list and cancel anyone's sessions.
  std::vector<std::string> administrators;
  Limits limits;
  // How long one-shot calls may go on once the server is stopping.
  double drain_seconds = 0;
  // How long a connection with no call is kept.
  double max_idle_seconds = 120;
  // May be null. It must outlive the server.
  Observer* observer = nullptr;
};

class Server {
 public:
  static absl::StatusOr<std::unique_ptr<Server>> Start(
      const ServerOptions& options);
  // Reports not ready, returns running sessions to the store, drains one-shot
  // calls, and ends all other calls with the reason STOPPING.
  virtual ~Server() = default;

  // Returns the address that it listens on, with the port that was picked.
  virtual std::string address() const = 0;
  // Returns the HTTP port's address in the same way, or "" if there is none.
  virtual std::string http_address() const = 0;
  // Reads the tokens and certificates now, without waiting to notice a change.
  // Calls in progress go on.
  virtual void ReloadAccess() = 0;
  // A gRPC channel that stays inside this process. Its calls need the same
  // credentials as any others.
  virtual std::shared_ptr<grpc::Channel> Connect() = 0;
};

}  // namespace saddle::server

#endif  // SERVER_SERVER_H_
