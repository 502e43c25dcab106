#include "tests/support/games.h"

#include <algorithm>
#include <array>

#include "core/capabilities/strategy_set.h"

namespace saddle::testing {
namespace {

Small Picks(int n, int k) {
  Small picks{"k_set", {.n = n, .k = k}};
  picks.set = MakeSet(picks.family, picks.spec).value();
  picks.listed = ListVertices(picks.family, picks.spec);
  picks.size = n;
  return picks;
}

SmallGame Diagonal(const Small& row, const Small& column,
                   std::mt19937& random) {
  const int n = row.size;
  SmallGame game{row,       column,    Vector(size_t{1} * n * n),
                 Vector(n), Vector(n), true};
  const Vector entries = Uniform(n, 0.1, 1, random);
  for (int e = 0; e < n; ++e) game.loss[e * n + e] = entries[e];
  return game;
}

}  // namespace

std::vector<SmallGame> SmallGames(int seed) {
  std::mt19937 random(seed);
  const std::vector<std::string> families = FamilyNames();
  std::vector<SmallGame> games;
  for (const std::string& family : families) {
    games.push_back(
        RandomGame(family, families[random() % families.size()], seed));
    games.push_back(RandomGame("simplex", family, seed));
    const Small set = SmallSet(family, seed);
    const Small picks = Picks(set.size, 1 + static_cast<int>(random() % 2));
    games.push_back(Diagonal(set, picks, random));
    // Only the player who pays has costs that are never negative.
    if (set.set->traits().needs_nonnegative_costs) continue;
    games.push_back(Diagonal(picks, set, random));
    games.push_back(Diagonal(set, set, random));
  }
  return games;
}

SmallGame Rescaled(SmallGame game, double factor) {
  for (Vector* payoffs : {&game.loss, &game.row_linear, &game.column_linear}) {
    for (double& payoff : *payoffs) payoff *= factor;
  }
  return game;
}

Game RandomTrees(int sets, int seed) {
  std::mt19937 random(seed);
  std::array<Set, 2> players;
  for (Set& player : players) {
    SetSpec spec;
    for (int sequences = 1; std::ssize(spec.sizes) < sets;
         sequences += spec.sizes.back()) {
      spec.parents.push_back(static_cast<int>(random() % sequences));
      spec.sizes.push_back(1 + static_cast<int>(random() % 4));
    }
    player = MakeSet("sequence_form", spec).value();
  }
  Matrix loss = Matrix::Sparse(NumElements(players[0]), NumElements(players[1]),
                               {}, {}, Uniform(4 * sets, -1, 1, random));
  for (size_t i = 0; i < loss.values.size(); ++i) {
    loss.row_indices.push_back(static_cast<int>(random() % loss.rows));
    loss.col_indices.push_back(static_cast<int>(random() % loss.cols));
  }
  return {players[0], players[1], loss};
}

std::vector<Game> ThreadedGames() {
  std::mt19937 random(1);
  const Graph grid = Grid(11, 11);
  const int m = static_cast<int>(grid.tails.size());
  const Set trees = MakeSet("spanning_tree", {.graph = grid}).value();
  const Set paths =
      MakeSet("path", {.graph = grid, .source = 12, .target = 108}).value();
  const Set taps = MakeSet("k_set", {.n = m, .k = 1}).value();
  const Matrix weights = Matrix::Diagonal(Uniform(m, 0.2, 1, random));
  const Set budgeted =
      Constrain(
          MakeSet("k_set", {.n = m, .k = 3}).value(),
          {.a_ub = Matrix::Dense(1, m, Uniform(m, 1, 3, random)), .b_ub = {4}})
          .value();
  const int n = 330;
  const Set items = MakeSet("simplex", {.n = n}).value();

  return {{items, items, Matrix::Dense(n, n, Uniform(n * n, -1, 1, random))},
          {trees, trees, weights},
          {trees, taps, weights},
          {paths, taps, weights},
          {paths, budgeted, weights},
          RandomTrees(500, 1),
          {.row = paths,
           .column = MakeSet("k_set", {.n = m, .k = 3}).value(),
           .loss = weights,
           .objective = Objective::kCapture}};
}

}  // namespace saddle::testing
