// The contract of a Store, on every kind of database.
#include "server/store/store.h"

#include <cstdlib>
#include <filesystem>
#include <future>
#include <set>

#include "server/store/pieces.h"
#include "tests/support/assertions.h"

namespace saddle::server {
namespace {

using testing::Fails;
using testing::Must;

constexpr Allowance kPlenty{{1000, 1000}, {100'000, 100'000}};

class StoreTest : public ::testing::TestWithParam<std::string> {
 protected:
  void SetUp() override {
    folder_ = std::filesystem::temp_directory_path() / "saddle-XXXXXX";
    ASSERT_NE(mkdtemp(folder_.data()), nullptr);
    location_ =
        GetParam() == "sqlite" ? "sqlite:" + folder_ + "/store" : GetParam();
    Open();
    for (const char* owner : {"ann", "bob"}) {
      const Page left = Must(store_->List(owner, 0, 1000));
      for (const v1::Session& session : left.sessions)
        Must(store_->Delete({owner, session.id()}));
    }
  }
  void TearDown() override {
    store_.reset();
    std::filesystem::remove_all(folder_);
  }

  // Opens the store again without releasing any lease, as after a crash.
  void Open() {
    store_.reset();
    store_ = Must(OpenStore(location_, lease_seconds_));
  }

  static NewSession Request(const std::string& id,
                            const std::string& owner = "ann") {
    NewSession request{.owner = owner,
                       .parts = {{Part::kSets, std::string("a\0\xff", 3)},
                                 {Part::kPayoffs, ""}},
                       .memory_mb = 10};
    request.session.set_id(id);
    request.session.mutable_options()->set_time_limit_seconds(60);
    return request;
  }
  void Create(const std::string& id) {
    Must(store_->Create(Request(id), kPlenty));
  }
  std::optional<Lease> Claim() { return Must(store_->Claim(100, 100)); }

  static Progress Rounds(const std::string& id, int64_t first, int64_t last,
                         v1::State state = v1::STATE_RUNNING) {
    Progress progress{.session = Request(id).session,
                      .parts = {{Part::kCheckpoint, std::to_string(last)}},
                      .chunks = {{first, last, std::string(1000, 'r')}},
                      .history_bytes = 5000};
    progress.session.set_state(state);
    progress.session.mutable_result()->set_rounds(last);
    return progress;
  }

  std::string folder_;
  std::string location_;
  double lease_seconds_ = 600;
  std::unique_ptr<Store> store_;
};

TEST_P(StoreTest, KeepsBytesAndHidesThemFromOthers) {
  Create("a");
  EXPECT_EQ(
      Must(store_->Read({"ann", "a"}, {Part::kSets, Part::kPayoffs})).parts,
      Request("a").parts);
  EXPECT_TRUE(absl::IsNotFound(store_->Read({"bob", "a"}).status()));
  EXPECT_TRUE(absl::IsNotFound(store_->Delete({"bob", "a"})));
  EXPECT_TRUE(absl::IsNotFound(store_->Signal({"bob", "a"}, {true}).status()));
  EXPECT_TRUE(Must(store_->List("bob", 0, 10)).sessions.empty());
}

TEST_P(StoreTest, ListsInPagesNewestFirst) {
  for (const char* id : {"a", "b", "c"}) Create(id);
  const Page all = Must(store_->List(std::nullopt, 0, 2));
  ASSERT_EQ(all.owners.size(), 2);
  EXPECT_EQ(Must(store_->OwnerOf(all.sessions[0].id())), all.owners[0]);
  EXPECT_TRUE(absl::IsNotFound(store_->OwnerOf("unknown").status()));
  const Page first = Must(store_->List("ann", 0, 2));
  const Page second = Must(store_->List("ann", first.next, 2));
  EXPECT_EQ(first.sessions.at(0).id() + first.sessions.at(1).id() +
                second.sessions.at(0).id(),
            "cba");
  EXPECT_EQ(second.next, 0);
}

TEST_P(StoreTest, RacingRepeatsOfARequestMakeOneSession) {
  std::vector<std::future<std::string>> ids(6);
  for (size_t i = 0; i < ids.size(); ++i) {
    ids[i] = std::async(std::launch::async, [this, i] {
      NewSession request = Request(std::to_string(i));
      request.request_id = "once";
      return Must(store_->Create(request, kPlenty)).id();
    });
  }
  std::set<std::string> distinct;
  for (auto& id : ids) distinct.insert(id.get());
  EXPECT_EQ(distinct.size(), 1);
  EXPECT_EQ(Must(store_->Waiting()).count, 1);
}

TEST_P(StoreTest, ABarStopsOnlyItsOwnersRequestUntilItIsDeleted) {
  NewSession request = Request("a");
  request.request_id = "fatal";
  Must(store_->BarRequest({"ann", "bar"}, "fatal", "it crashed"));
  Must(store_->BarRequest({"ann", "again"}, "fatal", "it is repeated"));
  EXPECT_EQ(store_->Create(request, kPlenty).status(),
            absl::InternalError("it crashed"));
  EXPECT_EQ(Must(store_->List("ann", 0, 10)).sessions.size(), 1);
  EXPECT_FALSE(Claim());

  NewSession others = Request("b", "bob");
  others.request_id = "fatal";
  EXPECT_EQ(Must(store_->Create(others, kPlenty)).id(), "b");
  EXPECT_TRUE(absl::IsNotFound(store_->Delete({"bob", "bar"})));

  Must(store_->Delete({"ann", "bar"}));
  EXPECT_EQ(Must(store_->Create(request, kPlenty)).id(), "a");
}

TEST_P(StoreTest, RacingClaimsTakeEachSessionOnce) {
  for (int i = 0; i < 20; ++i) Create(std::to_string(i));
  EXPECT_FALSE(Must(store_->Claim(9, 100)));
  std::vector<std::future<std::vector<std::string>>> workers(4);
  for (auto& worker : workers) {
    worker = std::async(std::launch::async, [this] {
      std::vector<std::string> ids;
      while (const auto lease = Claim()) ids.push_back(lease->key.id);
      return ids;
    });
  }
  std::set<std::string> claimed;
  for (auto& worker : workers) {
    for (const std::string& id : worker.get())
      EXPECT_TRUE(claimed.insert(id).second);
  }
  EXPECT_EQ(claimed.size(), 20);
}

TEST_P(StoreTest, AnOlderLeaseCannotWrite) {
  Create("a");
  const Lease old = Claim().value();
  Must(store_->Commit(old, Rounds("a", 1, 5, v1::STATE_QUEUED)));
  const Lease fresh = Claim().value();
  EXPECT_TRUE(absl::IsAborted(store_->Commit(old, Rounds("a", 6, 99))));
  const auto held = Must(store_->Renew({old, fresh}));
  EXPECT_TRUE(!held[0] && held[1]);
  Must(store_->Commit(fresh, Rounds("a", 6, 7, v1::STATE_FINISHED)));
  EXPECT_TRUE(absl::IsAborted(store_->Commit(fresh, Rounds("a", 8, 9))));
  EXPECT_EQ(Must(store_->Read({"ann", "a"})).session.result().rounds(), 7);
}

TEST_P(StoreTest, HistoryIsBoundedAndCommitsCanBeRepeated) {
  Create("a");
  const Lease lease = Claim().value();
  for (const int round : {1, 2, 3, 3, 4, 5, 5})
    Must(store_->Commit(lease, Rounds("a", round, round)));
  EXPECT_EQ(Must(store_->Read({"ann", "a"}, {}, 1)).chunk.value().first, 4);
}

TEST_P(StoreTest, ALaneKeepsItsRoundsUntilItsReadersFallBehind) {
  const Key key{"ann", "a"};
  const Lane lane{10, true};
  Create("a");
  const Lease lease = Claim().value();
  Must(store_->Follow(key, lane, 1));
  EXPECT_EQ(Must(store_->Renew({lease}))[0].value().lanes, std::vector{lane});
  // The session's history has room for two commits, and the lane for four.
  const auto commit = [&](int64_t round, v1::State state = v1::STATE_RUNNING) {
    Progress progress = Rounds("a", round, round, state);
    progress.lanes = {{lane, {{round, round}}, 4 * Lane::kChunkCharge}};
    Must(store_->Commit(lease, progress));
  };
  const auto first_from = [&](int64_t round) {
    return Must(store_->Read(key, {}, round, lane)).chunk.value().first;
  };
  for (const int round : {1, 2, 3, 4}) commit(round);
  EXPECT_EQ(first_from(1), 1);
  Must(store_->Follow(key, lane, 2));
  Must(store_->Follow(key, lane, 1));  // Only the foremost reader counts.
  commit(5);
  EXPECT_EQ(first_from(2), 2);
  commit(6);
  EXPECT_EQ(first_from(2), 5);
  EXPECT_TRUE(Must(store_->Renew({lease}))[0].value().lanes.empty());

  Must(store_->Follow(key, lane, 7));
  commit(7, v1::STATE_FINISHED);
  EXPECT_EQ(first_from(6), 6);
  Must(store_->ExpireLanes(600));
  EXPECT_TRUE(Must(store_->Read(key, {}, 7, lane)).lane);
  Must(store_->ExpireLanes(-1));
  Must(store_->Follow(key, lane, 8));
  EXPECT_FALSE(Must(store_->Read(key, {}, 7, lane)).lane);
}

TEST_P(StoreTest, ALaneBeginsWithTheHistorySoFar) {
  const Key key{"ann", "a"};
  const Lane lane{10, false};
  Create("a");
  const Lease lease = Claim().value();
  Must(store_->Follow(key, lane, 1));
  Progress progress = Rounds("a", 1, 9);
  const std::string large(2 * kPieceBytes + 1, 'r');
  progress.chunks[0].rounds = large;
  progress.lanes = {{.lane = lane, .most_bytes = Lane::kLeastBytes}};
  Must(store_->Commit(lease, progress));
  // A retry, as if the first reply had been lost.
  Must(store_->Commit(lease, progress));
  Must(store_->Commit(lease, Rounds("a", 10, 19)));
  EXPECT_EQ(Must(store_->Read(key, {}, 1)).chunk.value().first, 10);
  EXPECT_TRUE(Must(store_->Read(key, {}, 1, lane)).chunk.value().rounds ==
              large);
}

TEST_P(StoreTest, CancellingFinishesTheQueuedAndSignalsTheRunning) {
  Create("a");
  const Lease lease = Claim().value();
  Create("b");
  EXPECT_EQ(
      Must(store_->Signal({"ann", "b"}, {.cancel = true})).result().status(),
      v1::STATUS_CANCELLED);
  Must(store_->Signal({"ann", "a"}, {.cancel = true}));
  EXPECT_TRUE(Must(store_->Renew({lease}))[0].value().cancel);
  EXPECT_TRUE(Must(store_->Expire(3600)).empty());
  EXPECT_EQ(Must(store_->Expire(-1)).size(), 1);
  EXPECT_TRUE(store_->Read({"ann", "a"}).ok());
}

TEST_P(StoreTest, ACancelThatRacesARotationFinishesTheSession) {
  Create("a");
  const Lease lease = Claim().value();
  Must(store_->Signal({"ann", "a"}, {.cancel = true}));
  Must(store_->Commit(lease, Rounds("a", 1, 5, v1::STATE_QUEUED)));
  const v1::Result result = Must(store_->Read({"ann", "a"})).session.result();
  EXPECT_EQ(result.status(), v1::STATUS_CANCELLED);
  EXPECT_EQ(result.rounds(), 5);
}

TEST_P(StoreTest, ValuesOfEverySizeComeBackWhole) {
  Create("a");
  const Lease lease = Claim().value();
  int round = 0;
  for (const size_t size :
       {3 * kPieceBytes + 1, 2 * kPieceBytes, kPieceBytes + 1, kPieceBytes,
        kPieceBytes - 1, size_t{0}}) {
    ++round;
    Progress progress = Rounds("a", round, round);
    std::string& bytes = progress.chunks[0].rounds;
    bytes.resize(size);
    for (size_t i = 0; i < size; ++i)
      bytes[i] = static_cast<char>(i % 251 + round);
    progress.parts[Part::kCheckpoint] = bytes;
    for (int repeat = 0; repeat < 2; ++repeat)
      Must(store_->Commit(lease, progress));
    const Snapshot stored =
        Must(store_->Read({"ann", "a"}, {Part::kCheckpoint}, round));
    EXPECT_TRUE(stored.parts.at(Part::kCheckpoint) == bytes) << size;
    EXPECT_TRUE(stored.chunk.value().rounds == bytes) << size;
  }
}

TEST_P(StoreTest, BookedTimeIsLimited) {
  const Allowance allowance{{10, 10}, {150, 100}};
  constexpr auto kExhausted = absl::StatusCode::kResourceExhausted;
  Must(store_->Create(Request("a"), allowance));
  EXPECT_TRUE(Fails(store_->Create(Request("b"), allowance).status(),
                    "--max-booked-seconds-per-caller", kExhausted));
  Must(store_->Create(Request("c", "bob"), allowance));
  EXPECT_TRUE(Fails(store_->Create(Request("d", "cy"), allowance).status(),
                    "150 in all", kExhausted));
}

TEST_P(StoreTest, ACrashIsCountedUntilTheNextCommit) {
  if (!store_->durable()) return;
  lease_seconds_ = 0;
  Open();
  Create("a");
  for (int crashes = 0; crashes < 3; ++crashes) {
    Open();
    const Lease lease = Claim().value();
    EXPECT_EQ(lease.crashes, crashes);
    if (crashes == 2) Must(store_->Commit(lease, Rounds("a", 1, 9)));
  }
  Open();
  EXPECT_EQ(Claim().value().crashes, 1);
  EXPECT_EQ(Must(store_->Read({"ann", "a"}, {Part::kCheckpoint}))
                .parts.at(Part::kCheckpoint),
            "9");
}

INSTANTIATE_TEST_SUITE_P(Local, StoreTest,
                         ::testing::Values("memory", "sqlite"));

// tests/e2e/test_replicas.py starts a database, and runs these on it.
std::vector<std::string> Postgres() {
  const char* uri = std::getenv("SADDLE_TEST_POSTGRES");
  return uri != nullptr ? std::vector<std::string>{uri}
                        : std::vector<std::string>{};
}
INSTANTIATE_TEST_SUITE_P(Shared, StoreTest, ::testing::ValuesIn(Postgres()));

}  // namespace
}  // namespace saddle::server
