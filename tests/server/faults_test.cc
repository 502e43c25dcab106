// A failure of the store at each write of a session's life.
#include <atomic>
#include <thread>

#include "server/base/clock.h"
#include "server/sessions/sessions.h"
#include "server/store/database.h"
#include "tests/support/assertions.h"
#include "tests/support/messages.h"

namespace saddle::server {
namespace {

using testing::Must;

struct Fault {
  absl::Status error;
  bool after_commit = false;  // Only the reply is lost.
  bool on_reads = false;
};

// Fails one transaction of the server's. The test's own, which it makes while
// `spared`, always work.
thread_local bool spared = false;
class FaultyDatabase : public Database {
 public:
  FaultyDatabase(Fault fault, std::atomic<int>& countdown)
      : fault_(std::move(fault)), countdown_(countdown) {}

  bool durable() const override { return true; }
  absl::Status Transact(
      Mode mode, absl::FunctionRef<absl::Status(Transaction&)> body) override {
    if (spared || (mode == Mode::kRead) != fault_.on_reads || --countdown_ != 0)
      return real_->Transact(mode, body);
    if (fault_.after_commit) real_->Transact(mode, body).IgnoreError();
    return fault_.error;
  }
  absl::StatusOr<int64_t> SchemaVersion(Transaction& transaction) override {
    return real_->SchemaVersion(transaction);
  }
  absl::Status SetSchemaVersion(Transaction& transaction,
                                int64_t version) override {
    return real_->SetSchemaVersion(transaction, version);
  }

 private:
  std::unique_ptr<Database> real_ = Must(OpenSqlite(""));
  Fault fault_;
  std::atomic<int>& countdown_;
};

// Repeats a call that fails, as a client would. A lost reply must not make the
// call take effect twice.
template <class Call>
auto Retried(Call call) {
  auto answer = call();
  return Must(answer.ok() ? answer : call());
}

v1::Session AwaitEnd(Store& store, const Key& key) {
  spared = true;
  const double deadline = Now() + 30;
  v1::Session session;
  while ((session = Must(store.Read(key)).session).state() !=
             v1::STATE_FINISHED &&
         Now() < deadline)
    std::this_thread::sleep_for(Duration(0.002));
  spared = false;
  EXPECT_EQ(session.state(), v1::STATE_FINISHED);
  return session;
}

// Takes one session through its life, with `fault` injected at transaction
// number `at`. Returns whether there were that many transactions.
bool Live(const Fault& fault, int at) {
  std::atomic<int> countdown = 0;
  const auto store =
      Must(NewSqlStore(std::make_unique<FaultyDatabase>(fault, countdown), 10));
  Observer observer;
  Resources resources({});
  Sessions sessions({*store, resources, observer});
  countdown = at;
  const std::atomic<bool> never = false;
  const Key key{"ann", Retried([&] {
                         auto request =
                             testing::LongRequest<v1::CreateSessionRequest>(10);
                         request.set_request_id("once");
                         Work work(resources, "ann", never);
                         return sessions.Create(work, request);
                       }).id()};
  const auto resume = [&](const char* id, int rounds) {
    v1::ResumeSessionRequest request;
    request.set_id(key.id);
    request.set_request_id(id);
    request.set_max_rounds(rounds);
    Retried([&] { return sessions.Resume({"ann"}, request); });
  };
  int64_t rounds = 0;
  for (const bool first : {true, false}) {
    if (!first) resume("second", 10);
    const v1::Result result = AwaitEnd(*store, key).result();
    // Only a permanent error may fail a session, which then stays at its last
    // commit.
    const bool failed = result.status() == v1::STATUS_FAILED;
    EXPECT_TRUE(!failed || absl::IsInternal(fault.error)) << result.error();
    rounds += failed ? 0 : 10;
    EXPECT_EQ(result.rounds(), rounds);
  }
  resume("third", INT32_MAX);
  Retried([&] { return sessions.Cancel({key.owner}, key.id); });
  AwaitEnd(*store, key);
  return countdown <= 0;
}

TEST(StoreFaults, ASessionEndsWhicheverCallFails) {
  const absl::Status away = absl::UnavailableError("away");
  const absl::Status broken = absl::InternalError("broken");
  for (const Fault& fault :
       {Fault{away}, Fault{away, true}, Fault{StoreFull()}, Fault{broken},
        Fault{away, false, true}, Fault{broken, false, true}}) {
    int at = 1;
    for (bool met = true; met && at < 30; ++at) {
      SCOPED_TRACE(fault.error.ToString() + " at " + std::to_string(at));
      met = Live(fault, at);
    }
    EXPECT_GT(at, 6);
  }
}

}  // namespace
}  // namespace saddle::server
