// Solve and WatchSession: set up a cursor, then leave the stream to the feeds.

#include <mutex>
#include <utility>

#include "core/base/abort.h"
#include "core/base/status.h"
#include "server/api/api.h"
#include "server/messages/wire.h"

namespace saddle::server {
namespace {

// Both responses are a SessionUpdate in field 1.
std::string AsResponse(std::string update) {
  static_assert(v1::SolveResponse::kUpdateFieldNumber == 1 &&
                v1::WatchSessionResponse::kUpdateFieldNumber == 1);
  std::string head;
  AppendFieldHead(1, update.size(), head);
  update.insert(0, head);
  return update;
}

class WatchHandler : public Handler {
 public:
  WatchHandler(Resources& resources, Sessions& sessions, Call& call,
               bool creates)
      : resources_(resources),
        sessions_(sessions),
        call_(call),
        creates_(creates) {}

  void OnRead(std::optional<std::string> message) override {
    absl::StatusOr<Cursor> cursor = Guarded([&] {
      Work work(resources_, call_.caller(), call_.cancelled(), call_.address());
      return creates_ ? Create(work, std::move(message))
                      : Watch(work, std::move(message));
    });
    if (!cursor.ok()) {
      call_.Finish(cursor.status());
      return;
    }
    key_ = cursor->key();
    Feeds& feeds = sessions_.feeds();
    const Feeds::Handle feed =
        feeds.Add(*std::move(cursor), hold_,
                  {[this](std::string update) {
                     call_.Write(AsResponse(std::move(update)));
                   },
                   [this](const absl::Status& status) { End(status); }});
    {
      const std::lock_guard lock(mutex_);
      feed_ = feed;
    }
    if (call_.cancelled()) OnCancelled();
    feeds.Sent(feed);
  }

  void OnWritten(bool ok) override {
    if (!ok) OnCancelled();
    sessions_.feeds().Sent(feed_);
  }

  void OnCancelled() override {
    const std::lock_guard lock(mutex_);
    if (feed_)
      sessions_.feeds().End(feed_,
                            absl::CancelledError("the call was cancelled"));
  }

 private:
  // A stream that has sent the session's end has the status OK.
  void End(const absl::Status& status) {
    if (cancels_ && !status.ok())
      sessions_.Cancel({key_.owner, call_.address()}, key_.id).IgnoreError();
    call_.Finish(status);
  }

  absl::StatusOr<Cursor> Create(Work& work,
                                std::optional<std::string> message) {
    // Creating is a call like any other, for as long as it takes.
    ASSIGN_OR_RETURN(const Quota::Share share,
                     resources_.calls.Take(work.caller()));
    v1::SolveRequest request;
    RETURN_IF_ERROR(Parse(work, std::move(message), request));
    RETURN_IF_ERROR(CheckWatchOptions(request.watch()));
    v1::CreateSessionRequest create;
    create.set_allocated_game(request.release_game());
    create.set_allocated_model(request.release_model());
    create.set_allocated_options(request.release_options());
    create.set_allocated_start(request.release_start());
    create.set_request_id(request.request_id());
    if (request.every_round()) hold_ = std::make_shared<Hold>();
    cancels_ = request.cancel_on_disconnect();
    // The history itself keeps the rounds that a held stream has not read.
    const std::optional<Lane> lane =
        hold_ ? std::nullopt : LaneFor(request.watch());
    ASSIGN_OR_RETURN(const v1::Session session,
                     sessions_.Create(work, create, request.watch().iterates(),
                                      hold_, lane));
    return Cursor({work.caller(), session.id()}, 1, request.watch(), lane);
  }

  absl::StatusOr<Cursor> Watch(Work& work, std::optional<std::string> message) {
    v1::WatchSessionRequest request;
    RETURN_IF_ERROR(Parse(work, std::move(message), request));
    return sessions_.Watch(work.caller(), request);
  }

  Resources& resources_;
  Sessions& sessions_;
  Call& call_;
  bool creates_;
  bool cancels_ = false;
  Key key_;
  std::shared_ptr<Hold> hold_;
  std::mutex mutex_;
  Feeds::Handle feed_;
};

}  // namespace

std::unique_ptr<Handler> NewWatchHandler(const Services& services,
                                         Sessions& sessions, Call& call,
                                         bool creates) {
  return std::make_unique<WatchHandler>(services.resources, sessions, call,
                                        creates);
}

}  // namespace saddle::server
