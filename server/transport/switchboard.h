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

// What is done with one connection. It has only a short time to live, and
// destroying it hangs up.
class Line {
 public:
  enum class Progress : uint8_t { kWaiting, kMoved, kOver };
  // Asks for a turn whenever this socket may be able to do more.
  using Watch = std::function<void(const Descriptor&)>;

  virtual ~Line() = default;
  // Does a small amount of work, without blocking. After kMoved it gets another
  // turn.
  virtual Progress Turn() = 0;
};

class Switchboard {
 public:
  struct Port {
    std::unique_ptr<Listener> listener;
    std::function<std::unique_ptr<Line>(Descriptor, const Line::Watch&)> answer;
  };

  static absl::StatusOr<std::unique_ptr<Switchboard>> Start(
      std::vector<Port> ports);
  // Gives the lines their last turns, and hangs up.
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
  std::map<Id, std::unique_ptr<Line>> lines_;
  std::set<Id> ready_;
  // When each line must end.
  std::map<Id, double> deadlines_;
  std::thread thread_;
};

}  // namespace saddle::server

#endif  // SERVER_TRANSPORT_SWITCHBOARD_H_
