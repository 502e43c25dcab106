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
    In weights;  // There is one for each strategy of the pool. They add up
                 // to 1.
  };
  struct Search {
    // The search spends at most this much work. More never gives a worse bound.
    double effort = 3e7;
    // It is empty, or has a number for each of the row player's elements. Among
    // that player's equally good replies, the search prefers elements with low
    // numbers.
    Vector crowding;
  };
  struct Reply {
    Vector vertex;  // It is the best reply that was found.
    // No reply does better than this. If the search is `exact`, it is the
    // payoff of `vertex`.
    double bound = 0;
    bool exact = false;
  };

  virtual ~JointPayoff() = default;

  // Returns the game's number when these two pure strategies meet.
  virtual double Payoff(Pure row, Pure column) const = 0;
  // Returns whether, with enough effort, every reply is a best response. If
  // not, the bounds may never meet.
  virtual bool CanReplyExactly() const = 0;
  // Searches for the opponent's best reply to player p's mixed strategy.
  virtual Reply ReplyTo(int p, const Play& play,
                        const Search& search) const = 0;
};

}  // namespace saddle

#endif  // CORE_GAME_JOINT_PAYOFF_H_
