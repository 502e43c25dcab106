// The C++ client against a real server on loopback.
#include "saddle/client.h"

#include <google/protobuf/unknown_field_set.h>

#include <fstream>
#include <future>

#include "server/server.h"
#include "tests/support/assertions.h"
#include "tests/support/messages.h"

namespace saddle::testing {
namespace {

class ClientTest : public ::testing::Test {
 protected:
  std::unique_ptr<server::Server> server_ =
      Must(server::Server::Start({.listen = "127.0.0.1:0"}));
  Client client_ =
      Must(Client::Connect(server_->address(), {.reconnect_seconds = 0.2}));
};

TEST_F(ClientTest, SolveStreamsEveryRoundWithIterates) {
  auto request = LongRequest<v1::SolveRequest>(3000, 200);
  request.set_every_round(true);
  request.mutable_watch()->set_iterates(true);
  StreamChecker checker;
  const v1::Result result =
      Must(client_.Solve(request, [&](const v1::SessionUpdate& update) {
        checker.Take(update);
        for (const v1::Round& round : update.rounds())
          EXPECT_EQ(round.row().iterate_size(), 200);
        return absl::OkStatus();
      }));
  EXPECT_EQ(checker.received, 3000);
  EXPECT_EQ(result.status(), v1::STATUS_ROUND_LIMIT);
}

TEST_F(ClientTest, ASessionOutlivesItsStream) {
  std::string id;
  const auto left = client_.Solve(LongRequest<v1::SolveRequest>(0),
                                  [&](const v1::SessionUpdate& update) {
                                    id = update.session().id();
                                    return absl::AbortedError("enough");
                                  });
  EXPECT_TRUE(absl::IsAborted(left.status()));
  // Iterates begin once a watcher asks for them.
  v1::WatchSessionRequest watch;
  watch.set_id(id);
  watch.mutable_watch()->set_iterates(true);
  const v1::Result result =
      Must(client_.Watch(watch, [&](const v1::SessionUpdate& update) {
        const bool has_iterates = !update.rounds().empty() &&
                                  update.rounds(0).row().iterate_size() == 5;
        return has_iterates ? client_.Cancel(id).status() : absl::OkStatus();
      }));
  EXPECT_EQ(result.status(), v1::STATUS_CANCELLED);
  EXPECT_LE(result.lower_bound(), 60.0 / 137);
  EXPECT_GE(result.upper_bound(), 60.0 / 137);
}

TEST_F(ClientTest, AMessagePastGrpcsDefaultLimitGoesBothWays) {
  auto request = LongRequest<v1::SolveRequest>(1, 600'000);
  EXPECT_EQ(Must(client_.Solve(request)).row().marginals_size(), 600'000);
}

TEST_F(ClientTest, ListsNewestFirstAndDeletes) {
  std::vector<std::string> ids(3);
  for (std::string& id : ids)
    id = Must(client_.Submit(LongRequest<v1::CreateSessionRequest>(1))).id();
  Must(client_.Delete(ids[1]));
  const std::vector<v1::Session> listed = Must(client_.List());
  ASSERT_EQ(listed.size(), 2);
  EXPECT_EQ(listed[0].id(), ids[2]);
  EXPECT_EQ(listed[1].id(), ids[0]);
  EXPECT_TRUE(absl::IsNotFound(client_.Delete(ids[1])));
}

TEST_F(ClientTest, AKeptAnswerGivesPlansWithoutItsSession) {
  const auto solve = LongRequest<v1::SolveRequest>(1);
  v1::SampleRequest request;
  *request.mutable_game() = solve.game();
  for (const double amount : {0, 0, 1, 0, 0})
    request.mutable_row()->add_marginals(amount);
  request.set_count(3);
  const v1::SampleResponse plans = Must(client_.SampleAnswer(request));
  ASSERT_EQ(plans.row().strategies_size(), 3);
  for (const v1::PureStrategy& plan : plans.row().strategies())
    EXPECT_EQ(plan.elements(0), 2);
  EXPECT_TRUE(plans.column().strategies().empty());
}

TEST_F(ClientTest, BadInputNamesTheField) {
  auto request = LongRequest<v1::SolveRequest>(1);
  request.mutable_game()->mutable_column()->add_labels("only one");
  EXPECT_TRUE(Fails(client_.Solve(request).status(), "column.labels has 1"));
  request = LongRequest<v1::SolveRequest>(1);
  v1::SolveOptions::GetReflection()
      ->MutableUnknownFields(request.mutable_options())
      ->AddVarint(99, 1);
  EXPECT_TRUE(Fails(client_.Solve(request).status(),
                    "SolveOptions has a field numbered 99"));
}

TEST_F(ClientTest, StoppingTheServerEndsOpenStreams) {
  std::promise<void> streaming;
  auto call = std::async(std::launch::async, [&, first = true]() mutable {
    return client_.Solve(LongRequest<v1::SolveRequest>(0),
                         [&](const v1::SessionUpdate&) {
                           if (std::exchange(first, false))
                             streaming.set_value();
                           return absl::OkStatus();
                         });
  });
  streaming.get_future().wait();
  server_.reset();
  EXPECT_TRUE(absl::IsUnavailable(call.get().status()));
}

TEST(InProcessTest, ACallNeedsTheSameTokenAsAnyOther) {
  const std::string tokens = ::testing::TempDir() + "in_process_tokens";
  std::ofstream(tokens) << "ann s3cret\n";
  const auto guarded = Must(
      server::Server::Start({.listen = "", .access = {.token_file = tokens}}));
  EXPECT_TRUE(
      absl::IsUnauthenticated(Client(guarded->Connect(), {}).List(1).status()));
  EXPECT_TRUE(Client(guarded->Connect(), {.token = "s3cret"}).List(1).ok());
}

TEST_F(ClientTest, ASecondServerCannotShareThePort) {
  EXPECT_FALSE(server::Server::Start({.listen = server_->address()}).ok());
}

}  // namespace
}  // namespace saddle::testing
