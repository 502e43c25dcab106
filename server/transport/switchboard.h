// Accepts the metrics port's connections and serves them all on one thread. A
// connection that says nothing thus costs only its socket, and holds up no
// other.
#ifndef SERVER_TRANSPORT_SWITCHBOARD_H_
#define SERVER_TRANSPORT_SWITCHBOARD_H_

#include <atomic>
#include <cstdint>
#include <functional>
#include <map>
#include <memory>
#include <set>
#include <thread>
#include <vector>

#include "server/transport/listener.h"

namespace saddle::server {

// Serves one connection, for a limited time. Destroying it closes the
// connection.
class Connection {
 public:
  enum class Progress : uint8_t { kWaiting, kMoved, kOver };
  // Registers a socket, so that Turn() is called whenever it may have become
  // readable or writable.
  using Watch = std::function<void(const Descriptor&)>;

  virtual ~Connection() = default;
  // Does a small amount of work, without blocking. After kMoved it gets another
  // turn.
  virtual Progress Turn() = 0;
};

class Switchboard {
 public:
  struct Port {
    std::unique_ptr<Listener> listener;
    std::function<std::unique_ptr<Connection>(Descriptor,
                                              const Connection::Watch&)>
        answer;
  };

  static absl::StatusOr<std::unique_ptr<Switchboard>> Start(
      std::vector<Port> ports);
  // Gives the connections their last turns, and closes them.
  ~Switchboard();

 private:
  using Id = uint64_t;

  explicit Switchboard(std::vector<Port> ports);
  void Run();
  void WatchFor(Id id, const Descriptor& socket);
  void AcceptAll();
  void Answer(const Port& port, Descriptor socket);
  void GiveTurn(Id id);
  void Sweep();
  void HangUp(Id id);

  const Descriptor poller_;
  const Descriptor stop_signal_;
  std::atomic<bool> stopping_ = false;
  // Only the thread uses these, once it has started.
  std::vector<Port> ports_;
  bool connections_wait_ = false;
  Id last_id_ = 0;
  std::map<Id, std::unique_ptr<Connection>> connections_;
  std::set<Id> ready_;
  // The time by which each connection must end.
  std::map<Id, double> deadlines_;
  std::thread thread_;
};

}  // namespace saddle::server

#endif  // SERVER_TRANSPORT_SWITCHBOARD_H_
