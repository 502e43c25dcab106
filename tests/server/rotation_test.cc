// The scheduler's rules on a real store, with made-up sessions and a made-up
// clock.
#include "server/sessions/rotation.h"

#include <cmath>
#include <map>
#include <random>

#include "tests/support/assertions.h"

namespace saddle::server {
namespace {

using testing::Must;

class Simulation {
 public:
  static constexpr double kTick = 0.5;
  static constexpr Room kServer{4, 100};

  void Submit(const std::string& id, int64_t memory_mb, double seconds) {
    NewSession request{.owner = "ann", .memory_mb = memory_mb};
    request.session.set_id(id);
    // A large game has taken longer to validate.
    request.session.mutable_result()->set_elapsed_seconds(
        0.01 * static_cast<double>(memory_mb));
    Must(store_->Create(request, {{1000, 1000}, {1, 1}}));
    jobs[id] = {.needs = seconds, .submitted = now_};
  }

  void Tick() {
    now_ += kTick;
    for (size_t i = leases_.size(); i-- > 0;) {
      occupants_[i].elapsed = jobs[leases_[i].key.id].elapsed += kTick;
      const bool finished =
          occupants_[i].elapsed >= jobs[leases_[i].key.id].needs;
      if (finished || occupants_[i].leaving)
        Leave(i, finished ? v1::STATE_FINISHED : v1::STATE_QUEUED);
    }
    while (room_.slots > 0) {
      const std::optional<Lease> lease =
          Must(store_->Claim(room_.memory_mb, 0));
      if (!lease) break;
      Job& job = jobs[lease->key.id];
      if (job.loads++ == 0) job.waited = now_ - job.submitted;
      leases_.push_back(*lease);
      occupants_.push_back({job.elapsed, lease->memory_mb});
      room_ = {room_.slots - 1, room_.memory_mb - lease->memory_mb};
    }
    if (const Backlog next = Must(store_->Waiting()); next.count > 0) {
      for (const size_t i : ChooseWhoLeaves(occupants_, room_, next))
        occupants_[i].leaving = true;
    }
  }

  struct Job {
    double needs = 0;
    double submitted = 0;
    double waited = HUGE_VAL;  // The time until the job first started.
    double elapsed = 0;
    int loads = 0;
  };
  std::map<std::string, Job> jobs;

 private:
  void Leave(size_t i, v1::State state) {
    Progress progress;
    progress.session.set_id(leases_[i].key.id);
    progress.session.set_state(state);
    progress.session.mutable_result()->set_elapsed_seconds(
        occupants_[i].elapsed);
    Must(store_->Commit(leases_[i], progress));
    room_ = {room_.slots + 1, room_.memory_mb + leases_[i].memory_mb};
    leases_.erase(leases_.begin() + static_cast<int>(i));
    occupants_.erase(occupants_.begin() + static_cast<int>(i));
  }

  std::unique_ptr<Store> store_ = Must(OpenStore("memory", 10));
  std::vector<Lease> leases_;
  std::vector<Occupant> occupants_;
  Room room_ = kServer;
  double now_ = 0;
};

TEST(Rotation, ASessionThatNeedsTheRoomOfTwoGetsIt) {
  Simulation server;
  server.Submit("a", 40, 1000);
  server.Submit("b", 40, 1000);
  server.Submit("large", 90, 1000);
  for (int tick = 0; tick < 32; ++tick) server.Tick();
  EXPECT_LT(server.jobs["large"].waited, 4);
  EXPECT_LE(server.jobs["a"].loads, 2);
}

TEST(Rotation, EverySessionStartsSoonAndEndsAfterFewReloads) {
  for (int seed = 0; seed < 10; ++seed) {
    std::mt19937 random(seed);
    Simulation server;
    for (int tick = 0; tick < 3000; ++tick) {
      if (tick < 300 && random() % 8 == 0)
        server.Submit(std::to_string(tick),
                      static_cast<int64_t>(1 + random() % 100),
                      std::ldexp(1, static_cast<int>(random() % 8)));
      server.Tick();
    }
    for (const auto& [id, job] : server.jobs) {
      EXPECT_LT(job.waited, 30) << seed << " " << id;
      EXPECT_GE(job.elapsed, job.needs) << seed << " " << id;
      EXPECT_LE(job.loads, 4 + 2 * std::log2(job.needs)) << seed << " " << id;
    }
  }
}

}  // namespace
}  // namespace saddle::server
