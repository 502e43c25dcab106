#ifndef SERVER_SESSIONS_FEEDS_H_
#define SERVER_SESSIONS_FEEDS_H_

#include <condition_variable>
#include <functional>
#include <map>
#include <memory>
#include <mutex>
#include <thread>
#include <vector>

#include "server/sessions/cursor.h"
#include "server/sessions/runner.h"

namespace saddle::server {

// Moves sessions' histories from the store to their streams, on two threads of
// its own. A stream has at most one message in flight, so one that is not read
// costs only that message. The stream that has been sent the least is served
// first. Thread-safe.
class Feeds {
 public:
  // Where a feed's updates go. Both functions are called from the feeds'
  // threads, one call at a time.
  struct Sink {
    // Starts sending a serialised SessionUpdate. Call Sent() when it has gone.
    std::function<void(std::string update)> send;
    // Ends the stream with `status`. Nothing is called after it.
    std::function<void(const absl::Status& status)> end;
  };
  struct Feed;
  using Handle = std::shared_ptr<Feed>;

  explicit Feeds(const Services& services);
  // Every feed must have ended.
  ~Feeds();

  // Adds a feed that sends what `cursor` reads to `sink`. It does nothing until
  // the first Sent(). `hold` may be null.
  Handle Add(Cursor cursor, std::shared_ptr<Hold> hold, Sink sink);
  void Sent(const Handle& feed);
  // Ends the feed with `status`, once no message is in flight.
  void End(const Handle& feed, const absl::Status& status);
  // Calls End() on every feed, including any that are added later.
  void EndAll(const absl::Status& status);

  // Makes the feeds of session `id` read the store again, since it may have
  // changed.
  void Wake(const std::string& id);

 private:
  void Loop();
  void Serve(const Handle& feed, std::unique_lock<std::mutex>& lock);
  void Enqueue(const Handle& feed);

  Services services_;
  std::mutex mutex_;
  std::condition_variable ready_;
  std::multimap<std::string, Handle> by_session_;
  // The feeds that are ready to be served, keyed by the work done for each.
  std::multimap<double, Handle> queue_;
  absl::Status closed_;
  bool quitting_ = false;
  double poll_at_ = 0;
  std::vector<std::thread> threads_;
};

}  // namespace saddle::server

#endif  // SERVER_SESSIONS_FEEDS_H_
