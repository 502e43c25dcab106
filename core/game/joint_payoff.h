#ifndef CORE_GAME_JOINT_PAYOFF_H_
#define CORE_GAME_JOINT_PAYOFF_H_

#include <span>

#include "core/capabilities/vertex_pool.h"

namespace saddle {

// A payoff that depends on which elements are picked together, so that it is
// not bilinear. Its best responses may be NP-hard. Thread-safe.
class JointPayoff {
 public:
  using Pure = std::span<const SparseRows::Entry>;

  // A mixed strategy. With no weights, it is drawn from its marginals as
  // Sampler draws them.
  struct Play {
    In marginals;
    const VertexPool& pool;
    In weights;  // They add up to 1.
  };
  struct Search {
    // The most work to spend. More never gives a worse bound.
    double effort = 3e7;
    // May be empty. Among equally good replies of the row player, those are
    // preferred whose elements have little of this.
    Vector crowding;
  };
  struct Reply {
    Vector vertex;  // The best that was found.
    // No reply does better. If the search has ended, the vertex's own payoff.
    double bound = 0;
    bool exact = false;
  };

  virtual ~JointPayoff() = default;

  // The game's number.
  virtual double Payoff(Pure row, Pure column) const = 0;
  // The opponent's reply to player p.
  virtual Reply ReplyTo(int p, const Play& play,
                        const Search& search) const = 0;
};

}  // namespace saddle

#endif  // CORE_GAME_JOINT_PAYOFF_H_
