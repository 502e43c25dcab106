#include "server/sessions/feeds.h"

#include <utility>

#include "core/base/abort.h"
#include "server/base/clock.h"

namespace saddle::server {
namespace {

// Feeds also poll the store this often, to catch changes that were not
// announced, or were made while it was unreachable.
constexpr double kPollSeconds = 1;
// A larger message is charged to the memory quota. The memory of smaller ones
// is bounded by the limit on streams.
constexpr size_t kChargedBytes = 128 << 10;

}  // namespace

struct Feeds::Feed {
  Cursor cursor;
  std::shared_ptr<Hold> hold;
  Sink sink;
  std::multimap<std::string, Handle>::iterator entry;
  absl::Status ending;
  Quota::Share memory;  // The memory of the message in flight.
  double served = 0;
  bool sending = true;
  bool busy = false;  // Queued, being served, or ended.
  bool news = true;
  bool waiting = false;  // The last value of cursor.waiting().
};

Feeds::Feeds(const Services& services) : services_(services) {
  for (int i = 0; i < 2; ++i) threads_.emplace_back([this] { Loop(); });
}

Feeds::~Feeds() {
  {
    const std::lock_guard lock(mutex_);
    quitting_ = true;
    ready_.notify_all();
  }
  for (std::thread& thread : threads_) thread.join();
}

Feeds::Handle Feeds::Add(Cursor cursor, std::shared_ptr<Hold> hold, Sink sink) {
  auto feed = std::make_shared<Feed>(
      Feed{std::move(cursor), std::move(hold), std::move(sink)});
  const std::lock_guard lock(mutex_);
  feed->entry = by_session_.emplace(feed->cursor.key().id, feed);
  feed->ending = closed_;
  return feed;
}

void Feeds::Enqueue(const Handle& feed) {
  if (feed->busy || feed->sending || (!feed->news && feed->ending.ok())) return;
  feed->busy = true;
  queue_.emplace(feed->served, feed);
  ready_.notify_one();
}

void Feeds::Sent(const Handle& feed) {
  const std::lock_guard lock(mutex_);
  feed->sending = false;
  feed->memory.reset();
  Enqueue(feed);
}

void Feeds::End(const Handle& feed, const absl::Status& status) {
  const std::lock_guard lock(mutex_);
  feed->ending.Update(status);
  Enqueue(feed);
}

void Feeds::EndAll(const absl::Status& status) {
  const std::lock_guard lock(mutex_);
  closed_ = status;
  for (const auto& [id, feed] : by_session_) {
    feed->ending.Update(status);
    Enqueue(feed);
  }
}

void Feeds::Wake(const std::string& id) {
  const std::lock_guard lock(mutex_);
  for (auto [at, end] = by_session_.equal_range(id); at != end; ++at) {
    at->second->news = true;
    Enqueue(at->second);
  }
}

void Feeds::Loop() {
  std::unique_lock lock(mutex_);
  while (!quitting_) {
    if (Now() >= poll_at_) {
      poll_at_ = Now() + kPollSeconds;
      for (const auto& [id, feed] : by_session_) {
        if (!services_.store.shared() && !feed->waiting) continue;
        feed->news = true;
        Enqueue(feed);
      }
    }
    if (queue_.empty()) {
      ready_.wait_for(lock, Duration(kPollSeconds));
    } else {
      Serve(Handle(std::move(queue_.extract(queue_.begin()).mapped())), lock);
    }
  }
}

void Feeds::Serve(const Handle& feed, std::unique_lock<std::mutex>& lock) {
  Cursor& cursor = feed->cursor;
  const bool complete = cursor.ended();
  absl::StatusOr<std::string> update = "";
  if (!complete && !feed->ending.ok()) update = feed->ending;
  feed->news = false;
  lock.unlock();
  Quota::Share memory;
  if (!complete && update.ok())
    update = Guarded([&] { return cursor.Next(services_.store); });
  if (update.ok() && update->size() > kChargedBytes) {
    auto share = services_.resources.memory.Take(
        cursor.key().owner, Megabytes(static_cast<double>(update->size())));
    if (share.ok()) {
      memory = *std::move(share);
    } else {
      update = share.status();
    }
  }

  if (complete || !update.ok()) {
    if (feed->hold) feed->hold->Release();
    std::exchange(feed->sink, {}).end(update.status());
    lock.lock();
    by_session_.erase(feed->entry);
    return;
  }
  if (feed->hold) feed->hold->Advance(cursor.next_round());
  lock.lock();
  feed->served += 1000 + static_cast<double>(update->size());
  feed->waiting = cursor.waiting();
  feed->news = feed->news || !cursor.caught_up() || cursor.ended();
  if (!update->empty()) {
    feed->sending = true;
    feed->memory = std::move(memory);
    lock.unlock();
    feed->sink.send(*std::move(update));
    lock.lock();
  }
  feed->busy = false;
  Enqueue(feed);
}

}  // namespace saddle::server
