// The learning engines, round by round, against enumerated strategies.
#include <cmath>

#include "core/base/kernels.h"
#include "saddle/solver.h"
#include "tests/support/assertions.h"
#include "tests/support/brute_force.h"

namespace saddle::testing {
namespace {

Vector Copy(In values) { return {values.begin(), values.end()}; }

// Null if the engine does not serve the game.
std::unique_ptr<Solver> Start(const SmallGame& game,
                              const SolveOptions& options) {
  auto solver = Solver::Create(game.ToGame(), options);
  if (Fails(solver.status(), "For this game use one of")) return nullptr;
  return Must(std::move(solver));
}

class Learning : public ::testing::TestWithParam<std::string> {};

TEST_P(Learning, MwuIsHedgeOverTheListedStrategies) {
  for (int seed = 0; seed < 6; ++seed) {
    const SmallGame game =
        RandomGame(GetParam(), seed % 2 == 0 ? "k_set" : "spanning_tree", seed);
    SolveOptions options{.engine = "mwu", .gap = 0, .max_rounds = 60};
    if (seed % 3 == 0) options.step_size = 0.7;
    const auto solver = Start(game, options);
    if (!solver) continue;
    Vector total(game.row.size);
    while (const Round* round = Must(solver->Step())) {
      Vector logs(total.size());
      Scale(-round->row.step_size.value_or(NAN), total, logs);
      ASSERT_LE(
          Distance(Copy(round->row.iterate), game.row.listed.Marginals(logs)),
          1e-10)
          << round->round;
      Axpy(1, game.RowCost(Copy(round->column.iterate)), total);
    }
    EXPECT_EQ(solver->result().rounds, 60);
  }
}

TEST_P(Learning, RegretAndBoundsAreTrueAtEveryRound) {
  for (const char* engine : {"mwu", "omd-euclidean", "omd-entropy"}) {
    for (int seed = 0; seed < 4; ++seed) {
      SCOPED_TRACE(engine + std::to_string(seed));
      const SmallGame game = RandomGame(GetParam(), "k_set", seed);
      SolveOptions options{.engine = engine,
                           .gap = 0,
                           .max_rounds = 120,
                           .fixed_step = seed == 1};
      if (seed == 2) options.step_size = 30;
      const auto solver = Start(game, options);
      if (!solver) continue;
      Vector total(game.row.size);
      double paid = 0;
      Interval bounds{-kInfinity, kInfinity};
      while (const Round* round = Must(solver->Step())) {
        const Vector x = Copy(round->row.iterate);
        const Vector y = Copy(round->column.iterate);
        if (round->round % 60 == 0) {
          ASSERT_LE(game.row.listed.Violation(x), 1e-10);
        }
        const Vector loss = game.RowCost(y);
        ASSERT_NEAR(Inner(x, loss) + Inner(game.column_linear, y), game.Most(x),
                    1e-10);
        paid += Inner(x, loss);
        Axpy(1, loss, total);
        const double regret = paid - game.row.listed.Least(total);
        ASSERT_NEAR(round->row.regret.value_or(NAN), regret, 1e-9);
        ASSERT_LE(regret, round->row.regret_bound.value_or(NAN) + 1e-9);
        ASSERT_LE(round->upper_bound - round->lower_bound,
                  round->gap_bound.value_or(NAN) + 1e-9);
        ASSERT_TRUE(round->lower_bound >= bounds.low &&
                    round->upper_bound <= bounds.high);
        bounds = {round->lower_bound, round->upper_bound};
      }
      const Result result = solver->result();
      EXPECT_NEAR(result.lower_bound, game.Least(result.column.marginals),
                  1e-10);
      EXPECT_NEAR(result.upper_bound, game.Most(result.row.marginals), 1e-10);
    }
  }
}

INSTANTIATE_TEST_SUITE_P(EveryFamily, Learning,
                         ::testing::ValuesIn(FamilyNames()),
                         [](const auto& family) { return family.param; });

// The paper takes the entropy to be 1-strongly convex on any base polytope.
TEST(Corrections, ThePapersEntropyBoundFailsAndOursHolds) {
  const Set half = Must(MakeSet("k_set", {.n = 200, .k = 100}));
  const int rounds = 1000;
  const double radius = std::sqrt(100 * std::log(2));
  const auto solver =
      Must(Solver::Create({half, half, Matrix::Identity()},
                          {.engine = "omd-entropy",
                           .gap = 0,
                           .max_rounds = rounds,
                           .step_size = radius * std::sqrt(2.0 / rounds)}));
  PlayerRound last;
  while (const Round* round = Must(solver->Step())) last = round->row;
  EXPECT_GT(last.regret, 10 * radius * std::sqrt(2.0 * rounds));
  EXPECT_LE(last.regret, last.regret_bound);
}

TEST(RegretBound, GrowsLikeTheSquareRootOfTheRounds) {
  const SmallGame game = RandomGame("spanning_tree", "simplex", 2);
  for (const char* engine : {"mwu", "omd-euclidean", "omd-entropy"}) {
    const auto solver =
        Start(game, {.engine = engine, .gap = 0, .max_rounds = 6400});
    Vector bounds;
    while (const Round* round = Must(solver->Step()))
      bounds.push_back(round->row.regret_bound.value_or(NAN));
    EXPECT_NEAR(bounds[6399] / bounds[399], 4, 0.5) << engine;
  }
}

}  // namespace
}  // namespace saddle::testing
