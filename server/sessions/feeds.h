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
// costs only that message, and the stream that has had least is served first.
// Thread-safe.
class Feeds {
 public:
  // Both are called from the feeds' threads, one call at a time.
  struct Sink {
    // Starts sending a serialised SessionUpdate. Call Sent() when it has gone.
    std::function<void(std::string update)> send;
    // The last call.
    std::function<void(const absl::Status& status)> end;
  };
  struct Feed;
  using Handle = std::shared_ptr<Feed>;

  explicit Feeds(const Services& services);
  // Every feed must have ended.
  ~Feeds();

  // The feed does nothing until the first Sent(). `hold` may be null.
  Handle Add(Cursor cursor, std::shared_ptr<Hold> hold, Sink sink);
  void Sent(const Handle& feed);
  // Ends the feed with `status`, once no message is in flight.
  void End(const Handle& feed, const absl::Status& status);
  // The same for all feeds, present and future.
  void EndAll(const absl::Status& status);

  // The session may have news.
  void Wake(const std::string& id);

 private:
  void Loop();
  void Serve(const Handle& feed, std::unique_lock<std::mutex>& lock);
  void Enqueue(const Handle& feed);

  Services services_;
  std::mutex mutex_;
  std::condition_variable ready_;
  std::multimap<std::string, Handle> by_session_;
  std::multimap<double, Handle> queue_;  // By the work done for each.
  absl::Status closed_;
  bool quitting_ = false;
  double poll_at_ = 0;
  std::vector<std::thread> threads_;
};

}  // namespace saddle::server

#endif  // SERVER_SESSIONS_FEEDS_H_
