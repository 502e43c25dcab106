// Games of every shape that some method is made for.
#ifndef TESTS_SUPPORT_GAMES_H_
#define TESTS_SUPPORT_GAMES_H_

#include <vector>

#include "tests/support/brute_force.h"

namespace saddle::testing {

// Returns games that are small enough to enumerate. Each family plays against
// another under a dense loss, and under a diagonal one against itself and
// against k elements.
std::vector<SmallGame> SmallGames(int seed);

// The same game with all payoffs multiplied by `factor`.
SmallGame Rescaled(SmallGame game, double factor);

// Two random trees of `sets` information sets each, with scattered payoffs.
Game RandomTrees(int sets, int seed);

// Returns games that are large enough for the solver to use other threads.
std::vector<Game> ThreadedGames();

}  // namespace saddle::testing

#endif  // TESTS_SUPPORT_GAMES_H_
