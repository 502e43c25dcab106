// WatchSessions: reads the caller's sessions from the store a few times a
// second, and sends what has changed. It thus sees the sessions of every
// replica.
#include <algorithm>
#include <condition_variable>
#include <map>
#include <mutex>
#include <utility>

#include "core/base/abort.h"
#include "core/base/checks.h"
#include "core/base/status.h"
#include "server/api/api.h"
#include "server/base/clock.h"

namespace saddle::server {
namespace {

constexpr int kMostOutlines = 32;
// The pause between two looks at the store is at least this long, and at least
// this many times as long as the last look took.
constexpr double kLeastPauseSeconds = 0.25;
constexpr double kPauseFactor = 10;

// What one stream has been told so far.
class SessionNews {
 public:
  SessionNews(Sessions& sessions, v1::WatchSessionsRequest request)
      : sessions_(sessions), request_(std::move(request)) {}

  // Returns the changes since the last call.
  absl::StatusOr<v1::WatchSessionsResponse> Gather(Work& work) {
    v1::ListSessionsRequest list;
    list.set_page_size(request_.newest());
    ASSIGN_OR_RETURN(v1::ListSessionsResponse listed,
                     sessions_.List(work.caller(), list));
    v1::WatchSessionsResponse news;
    std::map<std::string, Known> before = std::exchange(known_, {});
    for (v1::Session& session : *listed.mutable_sessions()) {
      const Known& now = known_[session.id()] = {
          session.SerializeAsString(), session.latest_round().round()};
      const auto earlier = before.extract(session.id());
      if (earlier.empty() || earlier.mapped().bytes != now.bytes)
        *news.add_sessions() = std::move(session);
    }
    for (const auto& gone : before) news.add_removed(gone.first);
    for (v1::OutlineStart& outline : *request_.mutable_outlines())
      RETURN_IF_ERROR(AddRounds(work, outline, news));
    return news;
  }

 private:
  struct Known {
    std::string bytes;
    int64_t latest_round = 0;
  };

  // Also moves `outline` past the rounds that it adds.
  absl::Status AddRounds(Work& work, v1::OutlineStart& outline,
                         v1::WatchSessionsResponse& news) {
    if (const auto known = known_.find(outline.id());
        known != known_.end() &&
        known->second.latest_round <= outline.after_round())
      return absl::OkStatus();
    v1::GetHistoryRequest request;
    request.set_id(outline.id());
    request.set_after_round(outline.after_round());
    absl::StatusOr<v1::GetHistoryResponse> history =
        sessions_.History(work, request);
    if (absl::IsNotFound(history.status())) return absl::OkStatus();
    RETURN_IF_ERROR(history.status());
    if (history->rounds().empty()) return absl::OkStatus();
    outline.set_after_round(history->rounds().rbegin()->round());
    v1::OutlineRounds& added = *news.add_outlines();
    added.set_id(outline.id());
    added.mutable_rounds()->Swap(history->mutable_rounds());
    return absl::OkStatus();
  }

  Sessions& sessions_;
  v1::WatchSessionsRequest request_;
  std::map<std::string, Known> known_;
};

class SessionListHandler : public Handler {
 public:
  SessionListHandler(Resources& resources, Sessions& sessions, Call& call)
      : resources_(resources), sessions_(sessions), call_(call) {}

  void OnRead(std::optional<std::string> message) override {
    call_.Finish(Guarded([&] { return Run(std::move(message)); }));
  }

  void OnWritten(bool ok) override {
    const std::lock_guard lock(mutex_);
    writing_ = false;
    broken_ = broken_ || !ok;
  }

  void OnCancelled() override {
    const std::lock_guard lock(mutex_);
    broken_ = true;
    ended_.notify_all();
  }

 private:
  absl::StatusOr<v1::WatchSessionsRequest> ReadRequest(
      std::optional<std::string> message) {
    Work work(resources_, call_.caller(), call_.cancelled(), call_.address());
    v1::WatchSessionsRequest request;
    RETURN_IF_ERROR(Parse(work, std::move(message), request));
    RETURN_IF_ERROR(CheckCount("newest", request.newest(), 0, INT32_MAX));
    if (request.outlines_size() > kMostOutlines)
      return Invalid("outlines has ", request.outlines_size(),
                     " sessions. Ask for at most ", kMostOutlines, ".");
    return request;
  }

  absl::Status Run(std::optional<std::string> message) {
    ASSIGN_OR_RETURN(const Quota::Share share,
                     resources_.session_watches.Take(call_.caller()));
    ASSIGN_OR_RETURN(auto request, ReadRequest(std::move(message)));
    SessionNews news(sessions_, std::move(request));
    for (bool first = true;; first = false) {
      const double start = Now();
      RETURN_IF_ERROR(Send(news, first));
      if (!Pause(std::max(kLeastPauseSeconds, kPauseFactor * (Now() - start))))
        return absl::CancelledError("the call was cancelled");
    }
  }

  absl::Status Send(SessionNews& news, bool even_if_empty) {
    Work work(resources_, call_.caller(), call_.cancelled(), call_.address());
    ASSIGN_OR_RETURN(const v1::WatchSessionsResponse response,
                     news.Gather(work));
    std::string bytes = response.SerializeAsString();
    if (bytes.empty() && !even_if_empty) return absl::OkStatus();
    // The response stays in memory for as long as the caller takes to read it.
    memory_.clear();
    RETURN_IF_ERROR(work.Reserve(static_cast<double>(bytes.size())));
    memory_ = work.TakeReservations();
    {
      const std::lock_guard lock(mutex_);
      writing_ = true;
    }
    call_.Write(std::move(bytes));
    return absl::OkStatus();
  }

  // Waits for at least `seconds`, and until the last response has been written.
  // Returns false if the call has ended.
  bool Pause(double seconds) {
    const double end = Now() + seconds;
    std::unique_lock lock(mutex_);
    while (!broken_ && !call_.cancelled()) {
      if (!writing_) memory_.clear();
      if (!writing_ && Now() >= end) return true;
      ended_.wait_for(lock, Duration(kLeastPauseSeconds));
    }
    return false;
  }

  Resources& resources_;
  Sessions& sessions_;
  Call& call_;
  std::vector<Quota::Share> memory_;
  std::mutex mutex_;
  std::condition_variable ended_;
  bool writing_ = false;
  bool broken_ = false;
};

}  // namespace

std::unique_ptr<Handler> NewSessionListHandler(Resources& resources,
                                               Sessions& sessions, Call& call) {
  return std::make_unique<SessionListHandler>(resources, sessions, call);
}

}  // namespace saddle::server
