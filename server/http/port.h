#ifndef SERVER_HTTP_PORT_H_
#define SERVER_HTTP_PORT_H_

#include <condition_variable>
#include <functional>
#include <list>
#include <memory>
#include <mutex>
#include <string>
#include <thread>
#include <vector>

#include "absl/status/statusor.h"
#include "server/access/access.h"
#include "server/base/task_pool.h"
#include "server/transport/listener.h"

namespace saddle::server {

class HttpConnection;

// Accepts HTTP connections, and gives each a thread. Only so many of them may
// be from strangers, whose requests have not been admitted. Past that the
// oldest is dropped, so clients that say nothing can keep no one out.
class HttpPort {
 public:
  struct Options {
    std::vector<std::unique_ptr<Listener>> listeners;
    // If it is not null and has TLS, each connection gets the files that are in
    // force when it opens. It must outlive the port.
    const LiveAccess* access = nullptr;
    // A client that sends or reads nothing for this long is dropped.
    double idle_seconds = 120;
    // Answers one request. It runs on the connection's thread.
    std::function<void(HttpConnection&)> serve;
  };

  static absl::StatusOr<std::unique_ptr<HttpPort>> Open(Options options);
  // Gives the responses in progress a moment to end, and then cuts them.
  ~HttpPort();

  // Returns the first listener's address, with the port that was picked.
  const std::string& address() const {
    return options_.listeners[0]->address();
  }

 private:
  class TlsCache;

  explicit HttpPort(Options options);
  void AcceptUntilStopped();
  void Take(Descriptor socket);
  void MakeRoom(std::unique_lock<std::mutex>& lock);

  const Options options_;
  std::unique_ptr<TlsCache> tls_;
  // Shutting down the second of this pair of sockets stops the accepting
  // thread.
  Descriptor stop_heard_;
  Descriptor stop_said_;
  std::mutex mutex_;
  std::condition_variable closed_;
  std::list<HttpConnection> connections_;  // The oldest is first.
  TaskPool threads_;
  std::thread acceptor_;
};

}  // namespace saddle::server

#endif  // SERVER_HTTP_PORT_H_
