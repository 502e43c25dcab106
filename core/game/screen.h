#ifndef CORE_GAME_SCREEN_H_
#define CORE_GAME_SCREEN_H_

#include <optional>
#include <vector>

#include "core/base/archive.h"
#include "core/game/problem.h"
#include "core/linear/coarse_rows.h"

namespace saddle {

// Costs for a player who only best-responds, without a full product.
//
// If the player picks a few of many elements under a large dense loss, most
// costs need only be known to be too high. A coarse copy of the loss bounds
// each from below, and those that might be picked are then worked out exactly.
// So a best response to these costs is a true one, and has its true cost. A
// mean of such costs is a lower bound too, and Sharpen() does the same for it.
//
// For any other player, and once the screen has stopped, all costs are exact.
// The copy takes 2 bytes an entry, of the 8 that a solve is charged for making
// its Problem and has given back by now.
class Screen {
 public:
  // `allowed` is false if the caller needs every cost.
  Screen(const Problem& problem, int p, bool allowed);

  // Replaces Problem::Cost(), and must be called once in each round. Costs that
  // cannot affect the best response may be only lower bounds.
  void Cost(In w, Out cost);
  // Given lower bounds in `cost` on the costs against `w`, makes exact those
  // that could be in a best response.
  void Sharpen(In w, Out cost);
  // Ends a round, and credits the screen with the work saved since Cost().
  void Commit();

  // Whether so many costs are nearly tied that screening does not pay. The
  // caller must then make its sums of costs exact, and call Stop().
  bool spent() const { return running_ && credit_ < 0; }
  void Stop();

  void Transfer(Archive& archive);

 private:
  // Works out the costs that are at most `limit`, and returns the largest.
  // If they are many, it works out every cost and returns nothing.
  std::optional<double> Refine(In w, double limit, Out cost);

  const Problem& problem_;
  int p_;
  std::optional<CoarseRows> coarse_;
  bool running_ = false;
  // The work saved in recent rounds, and in this round. The unit is one full
  // product with the loss.
  double credit_;
  double saved_ = 0;
  Vector ranked_;
  std::vector<int> candidates_;
};

}  // namespace saddle

#endif  // CORE_GAME_SCREEN_H_
