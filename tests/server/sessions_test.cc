// The scheduler, the history and the feeds, without gRPC, so that
// ThreadSanitizer can check them.
#include "server/sessions/sessions.h"

#include <future>

#include "server/base/clock.h"
#include "tests/support/assertions.h"
#include "tests/support/messages.h"

namespace saddle::server {
namespace {

using testing::Fails;
using testing::Must;
using testing::StreamChecker;

Limits SmallLimits() {
  Limits limits;
  limits.workers = 1;
  limits.history_kb = 128;
  limits.sessions = {12, 10};
  limits.memory_mb = {400, 400};
  return limits;
}

class SessionsTest : public ::testing::Test {
 protected:
  absl::StatusOr<v1::Session> Create(
      v1::CreateSessionRequest request, const std::string& caller = "ann",
      const std::shared_ptr<Hold>& hold = nullptr) {
    const std::atomic<bool> cancelled = false;
    Work work(resources_, caller, cancelled);
    return sessions_.Create(work, request, false, hold);
  }

  std::string Start(int64_t rounds) {
    return Must(Create(testing::LongRequest<v1::CreateSessionRequest>(rounds)))
        .id();
  }

  // Streams a session to its end, and passes each update to `take`.
  absl::Status Stream(const std::string& id,
                      const std::function<void(const v1::SessionUpdate&)>& take,
                      int64_t from = 1, const v1::WatchOptions& options = {},
                      std::shared_ptr<Hold> hold = nullptr) {
    Feeds& feeds = sessions_.feeds();
    const auto ended = std::make_shared<std::promise<absl::Status>>();
    Feeds::Handle feed;
    feed = feeds.Add(
        Cursor({"ann", id}, from, options), std::move(hold),
        {[&](const std::string& bytes) {
           v1::SessionUpdate update;
           EXPECT_TRUE(update.ParseFromString(bytes));
           take(update);
           feeds.Sent(feed);
         },
         [ended](const absl::Status& status) { ended->set_value(status); }});
    feeds.Sent(feed);
    return ended->get_future().get();
  }

  StreamChecker Finish(const std::string& id, int64_t from = 1) {
    StreamChecker checker{.next = from};
    Must(Stream(
        id, [&](const auto& update) { checker.Take(update); }, from));
    EXPECT_TRUE(checker.finished);
    return checker;
  }

  v1::Session Get(const std::string& id) {
    return Must(store_->Read({"ann", id})).session;
  }

  void AwaitRounds(const std::string& id, int64_t rounds) {
    while (Get(id).result().rounds() < rounds)
      std::this_thread::sleep_for(Duration(0.005));
  }

  struct Counter : Observer {
    void Event(const char* /*event*/, const std::string& /*id*/,
               const std::string& /*caller*/,
               const std::string& detail) override {
      if (detail == "it waits for more memory") ++waits_for_memory;
    }
    std::atomic<int> waits_for_memory = 0;
  };

  Counter observer_;
  std::unique_ptr<Store> store_ = Must(OpenStore("memory", 10));
  Resources resources_{SmallLimits()};
  Sessions sessions_{{*store_, resources_, observer_}};
};

TEST_F(SessionsTest, StreamsFromAnyRound) {
  const std::string id = Start(700);
  EXPECT_EQ(Finish(id).received, 700);
  for (const int64_t from : {2, 333, 700, 701})
    EXPECT_EQ(Finish(id, from).received, 701 - from);
  EXPECT_EQ(Finish(id).result.row().marginals_size(), 5);
}

TEST_F(SessionsTest, StrideKeepsItsMultiples) {
  v1::WatchOptions options;
  options.set_stride(300);
  std::vector<int64_t> seen;
  Must(Stream(
      Start(1000),
      [&](const auto& update) {
        for (const v1::Round& round : update.rounds())
          seen.push_back(round.round());
      },
      1, options));
  EXPECT_EQ(seen, (std::vector<int64_t>{300, 600, 900}));
}

TEST_F(SessionsTest, ALateWatcherIsToldWhatItMissed) {
  const std::string id = Start(20'000);
  AwaitRounds(id, 20'000);
  const StreamChecker late = Finish(id);
  EXPECT_GT(late.missed, 15'000);
  EXPECT_GT(late.received, 500);
}

TEST_F(SessionsTest, AHeldStreamMissesNothingHoweverSlow) {
  const auto hold = std::make_shared<Hold>();
  const std::string id =
      Must(Create(testing::LongRequest<v1::CreateSessionRequest>(40'000), "ann",
                  hold))
          .id();
  StreamChecker checker;
  Must(Stream(
      id,
      [&](const auto& update) {
        checker.Take(update);
        std::this_thread::sleep_for(Duration(0.002));
      },
      1, {}, hold));
  EXPECT_EQ(checker.received, 40'000);
}

TEST_F(SessionsTest, AStreamThatIsNotReadHoldsNothingUp) {
  const std::string id = Start(20'000);
  std::atomic<int> sent = 0;
  std::promise<void> ended;
  Feeds& feeds = sessions_.feeds();
  const Feeds::Handle stuck =
      feeds.Add(Cursor({"ann", id}, 1, {}), nullptr,
                {[&](const std::string&) { ++sent; },
                 [&](const absl::Status&) { ended.set_value(); }});
  feeds.Sent(stuck);
  EXPECT_EQ(Finish(id).result.rounds(), 20'000);
  EXPECT_EQ(sent, 1);
  feeds.End(stuck, absl::CancelledError());
  feeds.Sent(stuck);
  ended.get_future().wait();
}

TEST_F(SessionsTest, LongSessionsDoNotStarveAShortOne) {
  // More than the one worker keeps in memory, so one must be rotated out.
  std::vector<std::string> endless(5);
  for (std::string& id : endless) id = Start(0);
  EXPECT_EQ(Finish(Start(50)).result.status(), v1::STATUS_ROUND_LIMIT);
  for (const std::string& id : endless) AwaitRounds(id, 1);
  for (const std::string& id : endless) Must(sessions_.Cancel({"ann"}, id));
  for (const std::string& id : endless)
    EXPECT_EQ(Finish(id).result.status(), v1::STATUS_CANCELLED);
}

TEST_F(SessionsTest, ManyWatchersAgree) {
  const std::string id = Start(0);
  std::vector<std::future<StreamChecker>> watchers(6);
  for (auto& watcher : watchers)
    watcher = std::async(std::launch::async, [&] { return Finish(id); });
  AwaitRounds(id, 3000);
  Must(sessions_.Cancel({"ann"}, id));
  for (auto& watcher : watchers) {
    const StreamChecker checker = watcher.get();
    EXPECT_EQ(checker.received + checker.missed, Get(id).result().rounds());
  }
}

TEST_F(SessionsTest, ResumeGoesOnFromTheSameState) {
  const std::string id = Start(100);
  Finish(id);
  v1::ResumeSessionRequest more;
  more.set_id(id);
  more.set_max_rounds(150);
  Must(sessions_.Resume({"ann"}, more));
  const v1::Result resumed = Finish(id).result;
  const v1::Result straight = Finish(Start(250)).result;
  EXPECT_EQ(resumed.rounds(), 250);
  EXPECT_EQ(resumed.upper_bound(), straight.upper_bound());
}

TEST_F(SessionsTest, DeletingEndsItsStreams) {
  const std::string id = Start(0);
  auto watcher = std::async(std::launch::async,
                            [&] { return Stream(id, [](const auto&) {}); });
  AwaitRounds(id, 1);
  Must(sessions_.Delete({"ann"}, id));
  EXPECT_TRUE(absl::IsNotFound(watcher.get()));
  EXPECT_TRUE(absl::IsNotFound(sessions_.Cancel({"ann"}, id).status()));
}

TEST_F(SessionsTest, StoppingRequeuesSessionsAndEndsStreams) {
  const std::string id = Start(0);
  auto watcher = std::async(std::launch::async,
                            [&] { return Stream(id, [](const auto&) {}); });
  AwaitRounds(id, 1);
  sessions_.Stop();
  EXPECT_TRUE(absl::IsUnavailable(watcher.get()));
  EXPECT_EQ(Get(id).state(), v1::STATE_QUEUED);
}

TEST_F(SessionsTest, ARequestIdMakesOneSession) {
  auto request = testing::LongRequest<v1::CreateSessionRequest>(5);
  request.set_request_id("once");
  const std::string id = Must(Create(request)).id();
  EXPECT_EQ(Must(Create(request)).id(), id);
  EXPECT_NE(Must(Create(request, "bob")).id(), id);
  request.mutable_options()->set_max_rounds(6);
  EXPECT_TRUE(Fails(Create(request).status(), "request_id",
                    absl::StatusCode::kAlreadyExists));
}

// The LP of this game takes about 170 MB, and the rest of it about 55.
v1::CreateSessionRequest LargeLp() {
  constexpr int kItems = 1400;
  auto request = testing::LongRequest<v1::CreateSessionRequest>(1, kItems);
  v1::DenseMatrix& loss =
      *request.mutable_game()->mutable_loss()->mutable_dense();
  loss.set_rows(kItems);
  loss.set_cols(kItems);
  loss.mutable_values()->Resize(kItems * kItems, 1);
  request.mutable_options()->set_engine("exact");
  return request;
}

TEST_F(SessionsTest, AMethodThatNeedsMoreMemoryWaitsForItInTheQueue) {
  const std::string other =
      Must(Create(testing::LongRequest<v1::CreateSessionRequest>(0, 150'000)))
          .id();
  const std::string id = Must(Create(LargeLp())).id();
  const v1::Result result = Finish(id).result;
  EXPECT_EQ(result.rounds(), 1) << result.error();
  EXPECT_GT(observer_.waits_for_memory, 0);
  EXPECT_NE(Get(other).state(), v1::STATE_FINISHED);
}

TEST_F(SessionsTest, LimitsAnswerAtOnce) {
  constexpr auto kExhausted = absl::StatusCode::kResourceExhausted;
  auto request = testing::LongRequest<v1::CreateSessionRequest>(0);
  for (int i = 0; i < 10; ++i) Must(Create(request));
  EXPECT_TRUE(
      Fails(Create(request).status(), "--max-sessions-per-caller", kExhausted));
  for (int i = 0; i < 2; ++i) Must(Create(request, "bob"));
  EXPECT_TRUE(Fails(Create(request, "bob").status(), "12 in all", kExhausted));
  request.mutable_options()->set_time_limit_seconds(1e9);
  EXPECT_TRUE(Fails(Create(request).status(), "--max-time-limit", kExhausted));
  request.mutable_game()->mutable_row()->mutable_simplex()->set_n(9'000'000);
  EXPECT_TRUE(Fails(Create(request).status(), "--max-memory-mb", kExhausted));
}

}  // namespace
}  // namespace saddle::server
