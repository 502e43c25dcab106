// The chance of at least one catch. Both best responses are NP-hard (Jain et
// al., "A double oracle algorithm for zero-sum security games on graphs"), so
// each is a search that can stop early and still give a bound.
#ifndef CORE_CAPTURE_CAPTURE_GAME_H_
#define CORE_CAPTURE_CAPTURE_GAME_H_

#include <memory>
#include <optional>
#include <utility>

#include "core/game/inspection.h"
#include "saddle/solver.h"

namespace saddle {

// Returns the payoff of capture for the problem, which must outlive it. An
// error names what keeps the problem from being a game of capture.
absl::StatusOr<std::unique_ptr<JointPayoff>> NewCaptureGame(
    const Problem& problem);

// On up to this many places the search is quick, so an answer always lists its
// mixture unless the places have limits.
inline constexpr int kMostPlacesListed = 200;

// Returns a chance of capture that `guards` earns against every route, when
// Sampler draws its plans. It takes a short search. Returns nothing if the
// problem could not be a game of capture.
std::optional<double> ChanceOfCapture(const Problem& problem, Strategy guards);
// Returns that chance for a mixture of `plans` that is played as it stands.
std::optional<double> ChanceOfCapture(const Problem& problem,
                                      const Mixture& plans);

// The row player's path pays 1 if a staffed place on it catches it.
//
// Stakes come down to the same. An end that is worth a share s of the largest
// stake is as good as one with a checkpoint that is always staffed, and that
// catches with the chance 1 - s.
class CaptureGame : public JointPayoff {
 public:
  CaptureGame(const Problem& problem, Inspection shape, Vector chances);

  double Payoff(Pure route, Pure plan) const override;
  // The search for a plan knows nothing of limits on the places.
  bool CanReplyExactly() const override {
    return problem->set(1).limits() == nullptr;
  }
  Reply ReplyTo(int p, const Play& play, const Search& search) const override;

  const Problem* problem;
  Inspection shape;
  // The chance of a catch at each place, when it is staffed.
  Vector chances;

 private:
  // Returns the game's number for a route that is `caught` with this chance,
  // counting the checkpoints that stand for lesser stakes.
  double NumberOf(double caught) const;
  // Returns the stake at the route's end, as a share of the largest stake.
  double ShareOf(Pure route) const;
  Reply AgainstPlans(const Play& play, const Search& search) const;
  Reply AgainstRoutes(const Play& play, const Search& search) const;
  // These two bound the best reply from the marginals alone, by linear best
  // responses.
  Reply AgainstTraffic(In traffic) const;
  Reply AgainstStaffing(In staffing) const;

  double largest_stake_ = 0;
  // The edges to the ends that are worth less, with their checkpoints' chances.
  std::vector<SparseRows::Entry> lesser_ends_;
};

// Returns -ln(1 - chance), which adds up along a route. It is finite for a sure
// catch.
double Hazard(double chance);

// Searches for the guards' best plan against a mixture of `routes`, for at most
// `budget` units of work.
JointPayoff::Reply BestPlan(const CaptureGame& game, const VertexPool& routes,
                            In weights, double budget);
// Searches for the best route against a mixture of `plans`. Among equally good
// routes it prefers edges with a low `load`.
// If `load` is empty, only the bound is wanted, and the reply has no vertex.
JointPayoff::Reply BestRoute(const CaptureGame& game, const VertexPool& plans,
                             In weights, In load, double budget);

}  // namespace saddle

#endif  // CORE_CAPTURE_CAPTURE_GAME_H_
