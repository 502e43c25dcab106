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

// Problem::Create(), with the joint payoff that the game's objective asks for.
absl::StatusOr<std::unique_ptr<const Problem>> PoseProblem(Game game);

// On up to this many places the search is quick, so an answer always lists its
// mixture unless the places have limits.
inline constexpr int kMostPlacesListed = 200;

// For a problem that could be a game of capture: a chance of capture that the
// guards' strategy earns against every route, when Sampler draws it against the
// routes. It takes a short search. Absent for any other problem.
std::optional<double> ChanceOfCapture(const Problem& problem, Strategy guards);
// The same for a mixture that is played as it stands.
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
  Reply ReplyTo(int p, const Play& play, const Search& search) const override;

  const Problem* problem;
  Inspection shape;
  Vector chances;  // Of a catch at each place, if it is staffed.

 private:
  // From the chance of a catch, at those checkpoints too, to the game's number.
  double NumberOf(double caught) const;
  // The share of the largest stake that a route plays for.
  double ShareOf(Pure route) const;
  Reply AgainstPlans(const Play& play, const Search& search) const;
  Reply AgainstRoutes(const Play& play, const Search& search) const;
  // Bounds from the marginals alone, each by one linear best response.
  Reply AgainstTraffic(In traffic) const;
  Reply AgainstStaffing(In staffing) const;

  double largest_stake_ = 0;
  // The edges to the ends that are worth less, with their checkpoints' chances.
  std::vector<SparseRows::Entry> lesser_ends_;
};

// -ln(1 - chance), which adds up along a route. It is finite for a sure catch.
double Hazard(double chance);

// The searches against a mixture. `budget` is in units of work.
JointPayoff::Reply BestPlan(const CaptureGame& game, const VertexPool& routes,
                            In weights, double budget);
// Among equally good routes it prefers edges with a low `load`.
JointPayoff::Reply BestRoute(const CaptureGame& game, const VertexPool& plans,
                             In weights, In load, double budget);

}  // namespace saddle

#endif  // CORE_CAPTURE_CAPTURE_GAME_H_
