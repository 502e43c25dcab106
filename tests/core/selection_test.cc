// Tests the choice among equilibria. tests/e2e/test_own.py also checks the
// selections against LPs over listed strategies.
#include <algorithm>
#include <chrono>
#include <cmath>
#include <thread>
#include <utility>

#include "core/capabilities/strategy_set.h"
#include "saddle/operations.h"
#include "tests/support/assertions.h"
#include "tests/support/brute_force.h"

namespace saddle::testing {
namespace {

TEST(Selection, LeximinByLpsIsTheLexicographicallyOptimalBase) {
  for (const std::string& family : FamilyNames()) {
    for (int seed = 0; seed < 4; ++seed) {
      const Small small = SmallSet(family, seed);
      if (small.set->polymatroid() == nullptr) continue;
      SCOPED_TRACE(family + " " + std::to_string(seed));
      std::mt19937 random(seed);
      const int n = small.size;
      const Vector weights = Uniform(n, 0.5, 2, random);
      Vector diagonal;
      Vector dense(size_t{1} * n * n);
      for (int e = 0; e < n; ++e)
        dense[e * n + e] = diagonal.emplace_back(1 / weights[e]);
      // Only the diagonal form takes the shortcut through the base itself.
      for (const Matrix& loss :
           {Matrix::Diagonal(diagonal), Matrix::Dense(n, n, dense)}) {
        const Result result =
            Must(Solve({.row = small.set,
                        .column = Must(MakeSet("simplex", {.n = n})),
                        .loss = loss,
                        .row_maximizes = seed % 2 == 0},
                       {.select = "leximin"}));
        EXPECT_EQ(result.outcome, Outcome::kConverged);
        EXPECT_LE(
            Distance(result.row.marginals, Must(LexBase(small.set, weights))),
            1e-7);
      }
    }
  }
}

TEST(Selection, ItEndsWhenItIsResumedOneRoundAtATime) {
  for (const auto& [family, select] : {std::pair{"integer_program", "leximin"},
                                       {"spanning_tree", "leximin"},
                                       {"path", "leximin"},
                                       {"cycle_cover", "leximin"},
                                       {"simplex", "max-entropy"}}) {
    for (int seed = 0; seed < 3; ++seed) {
      SCOPED_TRACE(family + std::to_string(seed));
      const Game game = RandomGame(family, "simplex", seed).ToGame();
      const Result whole = Must(Solve(game, {.select = select}));
      Result last{Outcome::kRoundLimit};
      std::string checkpoint;
      for (int rounds = 1;
           last.outcome == Outcome::kRoundLimit && rounds < 3 * whole.rounds;
           ++rounds) {
        const auto solver = Must(
            Solver::Create(game, {.max_rounds = rounds, .select = select}));
        if (rounds > 1) Must(solver->Restore(checkpoint));
        while (Must(solver->Step()) != nullptr) {
        }
        checkpoint = solver->Save();
        last = solver->result();
      }
      ASSERT_EQ(last.outcome, Outcome::kConverged);
      EXPECT_LE(Distance(last.column.ratings, whole.column.ratings), 1e-6);
    }
  }
}

Game MatrixGame(int rows, const Vector& losses) {
  const int columns = Size(losses) / rows;
  return {Must(MakeSet("simplex", {.n = rows})),
          Must(MakeSet("simplex", {.n = columns})),
          Matrix::Dense(rows, columns, losses)};
}

TEST(Selection, ALargeDominatedRowDoesNotMoveTheGreatestEntropy) {
  for (const double big : {1e2, 1e8, 1e14, 1e30}) {
    SCOPED_TRACE(big);
    const Result even =
        Must(Solve(MatrixGame(3, {0, 1, 1, 1, 1, 1, big, 2 * big, 2 * big}),
                   {.select = "max-entropy"}));
    EXPECT_LE(Distance(even.row.marginals, {0.5, 0.5, 0}), 1e-6);
    EXPECT_LE(Distance(even.column.marginals, {0, 0.5, 0.5}), 1e-6);
    // Rock, paper, scissors and a copy of scissors, with a row to avoid.
    const Result copies = Must(Solve(
        MatrixGame(5, {7, 8, 6, 6, 7, 8, 8, 6, 7, 8, 6, 7, big, big, 3 * big}),
        {.select = "max-entropy"}));
    EXPECT_LE(
        Distance(copies.row.marginals, {1 / 3.0, 1 / 3.0, 1 / 6.0, 1 / 6.0, 0}),
        1e-6);
  }
}

TEST(Selection, TheGreatestEntropySeesSmallPayoffsBesideLargeOnes) {
  // The last column is the only optimum, and it leaves four rows tied.
  const Result tied = Must(Solve(MatrixGame(5, {0, 0, 0, -1e9, -1, 0,  //
                                                -1, 1, 0, 0, 0, 1, 1e9, 0, 0}),
                                 {.select = "max-entropy"}));
  EXPECT_LE(Distance(tied.column.marginals, {0, 0, 1}), 2e-9);
  EXPECT_LE(tied.row.marginals[3], 1e-12);
  EXPECT_LE(tied.upper_bound - tied.lower_bound, 1e-12);
  // The first row alone holds the first column to 0. The column player may add
  // nothing to that, since the first row gains by both of the others.
  const Result pure =
      Must(Solve(MatrixGame(2, {0, -0.01, -1e6, 1e6, -1e3, -1e6}),
                 {.select = "max-entropy"}));
  EXPECT_EQ(pure.row.marginals, Vector({1, 0}));
  EXPECT_EQ(pure.column.marginals, Vector({1, 0, 0}));
  // Matching pennies for 1e-9, with a copy of a row, and a row to avoid.
  const Result copies =
      Must(Solve(MatrixGame(4, {1e-9, 0, 0, 1e-9, 0, 1e-9, 1, 2}),
                 {.select = "max-entropy"}));
  EXPECT_LE(Distance(copies.row.marginals, {0.5, 0.25, 0.25, 0}), 1e-6);
}

TEST(Selection, ALimitOnPlansThatDoesNotBindKeepsTheGreatestEntropy) {
  const Result result = Must(Solve(MatrixGame(3, {1, 1, 0, 0, 0, 0}),
                                   {.select = "max-entropy", .max_plans = 2}));
  EXPECT_LE(Distance(result.row.marginals, {0, 0.5, 0.5}), 1e-6);
  EXPECT_EQ(result.row.mixture.size(), 2);
}

TEST(Selection, LeximinSeesSmallLinearTermsBesideLargeOnes) {
  Game game = MatrixGame(4, Vector(8));
  game.row_linear = {8e7, 4e-8, 1e-8, 2e4};
  const Result result = Must(Solve(game, {.gap = 1e7, .select = "leximin"}));
  EXPECT_LE(Distance(result.row.marginals, {0, 0, 1, 0}), 1e-9);
}

TEST(Selection, ASolveThatFailsKeepsToItsLimitOnPlans) {
  const auto solver =
      Must(Solver::Create(MatrixGame(4, {0, 5, 7, 8, 1e10, 5e9, 4, 3}),
                          {.engine = "tableau", .gap = 0, .max_plans = 1}));
  absl::StatusOr<const Round*> round = solver->Step();
  while (round.ok() && *round != nullptr) round = solver->Step();
  const Result result = solver->result();
  EXPECT_EQ(result.row.marginals, Vector({0, 0, 0, 1}));
  EXPECT_EQ(result.upper_bound, 4);
  EXPECT_TRUE(result.unrestricted_guarantee.has_value());
}

// The first item holds half of the weight on the first plan. The others then
// share the rest, although their losses are far below Clp's tolerance.
TEST(Selection, LeximinSeesSmallLossesBesideLargeOnes) {
  const Result result = Must(Solve(MatrixGame(3, {1e9, -1e9, 0, 0,      //
                                                  -1e9, 1e9, -3e-9, 0,  //
                                                  -1e9, 1e9, 0, -1e-9}),
                                   {.select = "leximin"}));
  EXPECT_LE(Distance(result.row.marginals, {0.5, 0.125, 0.375}), 1e-9);
}

// Three pairs cannot cover seven people, so every lottery guarantees nothing.
TEST(Selection, FewPlansKeepToTheLeximinOrder) {
  const Game game{.row = Must(MakeSet("k_set", {.n = 7, .k = 2})),
                  .column = Must(MakeSet("simplex", {.n = 7})),
                  .loss = Matrix::Identity(),
                  .row_maximizes = true};
  Result result = Must(Solve(game, {.select = "leximin", .max_plans = 3}));
  EXPECT_LE(Distance(result.column.ratings, result.row.marginals), 1e-12);
  std::ranges::sort(result.row.marginals);
  Vector chances(7, 1 / 3.0);
  chances[0] = 0;
  EXPECT_LE(Distance(result.row.marginals, chances), 1e-9);
}

TEST(Selection, ASearchForPlansThatIsCutShortSaysSo) {
  for (const bool is_slow : {false, true}) {
    bool stalls = false;
    const Set picks = Must(MakeSetFromBestResponse(5, [&](In cost, Out vertex) {
      // The search may run a second past the time limit.
      if (std::exchange(stalls, false))
        std::this_thread::sleep_for(std::chrono::milliseconds(1600));
      vertex[std::ranges::min_element(cost) - cost.begin()] = 1;
    }));
    const auto solver = Must(Solver::Create(
        {picks, Must(MakeSet("simplex", {.n = 5})), Matrix::Identity()},
        {.time_limit_seconds = 100, .max_plans = 2}));
    for (double gap = 1; gap > 1e-9;) {
      const Round& round = *Must(solver->Step());
      gap = round.upper_bound - round.lower_bound;
    }
    if (is_slow) solver->Charge(100);
    stalls = is_slow;
    EXPECT_EQ(Must(solver->Step()), nullptr);
    EXPECT_EQ(solver->result().plan_search_cut_short, is_slow);
  }
}

// A complete graph on 2k vertices splits into k trees, with no edge to spare.
TEST(Selection, FewPlansFindDisjointTrees) {
  for (const int trees : {2, 3, 4, 5}) {
    const Set set =
        Must(MakeSet("spanning_tree", {.graph = Complete(2 * trees)}));
    const Result result =
        Must(Solve({set, Must(MakeSet("simplex", {.n = NumElements(set)})),
                    Matrix::Identity()},
                   {.max_plans = trees}));
    EXPECT_NEAR(result.upper_bound, 1.0 / trees, 1e-9);
  }
}

TEST(Selection, FewPlansEarnTheirBoundInEveryFamily) {
  for (const std::string& family : FamilyNames()) {
    for (const int most : {1, 2, 20}) {
      SCOPED_TRACE(family + " " + std::to_string(most));
      const SmallGame game = RandomGame(family, "k_set", most);
      const Result result = Must(Solve(game.ToGame(), {.max_plans = most}));
      EXPECT_LE(Size(result.row.mixture), most);
      Vector mean(game.row.size);
      for (const PureStrategy& plan : result.row.mixture) {
        EXPECT_TRUE(game.row.listed.Has(ToVector(plan, game.row.size)));
        Axpy(plan.probability, ToVector(plan, game.row.size), mean);
      }
      EXPECT_NEAR(result.upper_bound, game.Most(mean), 1e-9);
      const double unrestricted = result.unrestricted_guarantee.value_or(NAN);
      EXPECT_NEAR(unrestricted, result.lower_bound, 1e-5);
      if (most == 20) {
        EXPECT_NEAR(result.upper_bound, unrestricted, 1e-5);
      }
    }
  }
}

}  // namespace
}  // namespace saddle::testing
