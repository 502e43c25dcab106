// Pure strategies drawn for a caller.
#ifndef SERVER_API_PLANS_H_
#define SERVER_API_PLANS_H_

#include <array>
#include <list>
#include <memory>
#include <mutex>
#include <string>

#include "common/views/family_view.h"
#include "saddle/operations.h"
#include "saddle/v1/service.pb.h"
#include "server/sessions/work.h"
#include "server/store/store.h"

namespace saddle::server {

// Reserves the memory for `count` draws from the set.
absl::Status ReserveDraws(Work& work, const Set& set, int count);
// Adds the draws to `to`, with the labels of their elements.
absl::Status AddLabelled(Work& work, const Mixture& draws,
                         const v1::StrategySet& set, Plans& to);
// Does the same for player p of a game, and gives each plan its family's own
// form, such as a route. `to` must start empty.
absl::Status AddPlans(Work& work, const Mixture& plans, const v1::Game& game,
                      int p, Plans& to);

absl::StatusOr<v1::SampleResponse> AnswerSample(Work& work,
                                                v1::SampleRequest& request);

// Answers SampleSession. It keeps the set-up for the answers that were drawn
// from last, so that a second request only draws. Thread-safe.
class PlanDrawer {
 public:
  // What it keeps takes at most about `max_bytes`.
  PlanDrawer(Store& store, double max_bytes)
      : store_(store), max_bytes_(max_bytes) {}

  absl::StatusOr<v1::SampleSessionResponse> Answer(
      Work& work, const v1::SampleSessionRequest& request);

  absl::StatusOr<v1::DecomposeSessionResponse> ListMixtures(
      Work& work, const v1::DecomposeSessionRequest& request);

 private:
  // What drawing from one answer needs.
  struct Setup {
    Key key;
    std::string version;  // Changes when the answer does.
    std::shared_ptr<const v1::Game> game;
    std::array<Set, 2> sets;
    // A player's is null until its plans are first asked for.
    std::array<std::shared_ptr<const Sampler>, 2> samplers;
    double bytes = 0;
  };

  // Adds what `setup` lacks for the players who are `wanted`.
  absl::Status Complete(Work& work, std::array<bool, 2> wanted, Setup& setup);
  Setup Find(const Key& key, const std::string& version);
  void Keep(const Setup& setup);

  Store& store_;
  double max_bytes_;
  std::mutex mutex_;
  std::list<Setup> kept_;  // The newest first.
};

}  // namespace saddle::server

#endif  // SERVER_API_PLANS_H_
