// Best responses when the payoff is the chance of at least one catch. Both are
// NP-hard (Jain et al., "A double oracle algorithm for zero-sum security games
// on graphs"), so each is a search that can stop early and still give a bound.
#ifndef CORE_CAPTURE_REPLIES_H_
#define CORE_CAPTURE_REPLIES_H_

#include <span>
#include <vector>

#include "core/capabilities/vertex_pool.h"
#include "core/game/inspection.h"

namespace saddle {

// A game in which the row player's path pays 1 if a staffed place on it catches
// it.
class CaptureGame {
 public:
  // Errors name what keeps the problem from being one.
  static absl::StatusOr<CaptureGame> Create(const Problem& problem);

  using Pure = std::span<const SparseRows::Entry>;
  double Payoff(Pure route, Pure plan) const;

  const Problem* problem;
  Inspection shape;
  Vector chances;  // Of a catch at each place, if it is staffed.
};

struct Reply {
  Vector vertex;  // The best that was found.
  // No reply does better. If the search has ended, the vertex's own payoff.
  double bound = 0;
  bool exact = false;
};

// `budget` is in units of work. `weights` add up to 1.
Reply BestPlan(const CaptureGame& game, const VertexPool& routes, In weights,
               double budget);
// Among equally good routes it prefers edges with a low `load`.
Reply BestRoute(const CaptureGame& game, const VertexPool& plans, In weights,
                In load, double budget);

}  // namespace saddle

#endif  // CORE_CAPTURE_REPLIES_H_
