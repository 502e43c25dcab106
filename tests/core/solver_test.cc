// The solver's contract: bounds, stopping, checkpoints, interruption, refusals.
#include "saddle/solver.h"

#include <cmath>

#include "saddle/interrupt.h"
#include "tests/support/assertions.h"
#include "tests/support/brute_force.h"

namespace saddle::testing {
namespace {

Set Simplex(int n) { return Must(MakeSet("simplex", {.n = n})); }

// Each player mixes 2/5 and 3/5 in some order, and the value is 1/5·scale.
Game TwoByTwo(double scale = 1) {
  return {Simplex(2), Simplex(2),
          Matrix::Dense(2, 2, {2 * scale, -scale, -scale, scale})};
}

class EveryEngine : public ::testing::TestWithParam<std::string> {
 protected:
  static bool Serves(const Game& game) {
    return Solver::Create(game, {.engine = GetParam()}).ok();
  }
  static SmallGame ServedGame() {
    const SmallGame matroids = RandomGame("spanning_tree", "k_set", 2);
    return Serves(matroids.ToGame())
               ? matroids
               : RandomGame("sequence_form", "sequence_form", 2);
  }
};

TEST_P(EveryEngine, EnclosesTheValueAtAnyScale) {
  for (const double scale : {1.0, -1e200, 1e-200}) {
    const Result result = Must(
        Solve(TwoByTwo(scale), {.engine = GetParam(), .relative_gap = 0.01}));
    EXPECT_EQ(result.outcome, Outcome::kConverged);
    EXPECT_LE(result.lower_bound, scale / 5 + 1e-15 * std::abs(scale));
    EXPECT_GE(result.upper_bound, scale / 5 - 1e-15 * std::abs(scale));
    EXPECT_LE(result.upper_bound - result.lower_bound, 0.01 * std::abs(scale));
  }
}

TEST_P(EveryEngine, RowMaximizesSwapsTheRoles) {
  // The first row dominates for a maximiser, whom the column player holds to 3.
  Game game{Simplex(2), Simplex(2), Matrix::Dense(2, 2, {3, 4, 1, 2})};
  game.row_maximizes = true;
  const Result result = Must(Solve(game, {.engine = GetParam(), .gap = 0.01}));
  EXPECT_NEAR(result.lower_bound, 3, 0.01);
  EXPECT_GE(result.upper_bound, 3 - 1e-12);
  EXPECT_GT(result.row.marginals[0], 0.99);
}

TEST_P(EveryEngine, SolvesAGameWithNoElements) {
  const Set point =
      Must(MakeSet("spanning_tree", {.graph = {.num_vertices = 1}}));
  // A game tree always has its empty sequence.
  const Set start = Must(MakeSet("sequence_form", {}));
  const Game empty{point, point, Matrix::Identity()};
  const Result result = Must(
      Solve(Serves(empty) ? empty : Game{start, start, Matrix::Diagonal({0})},
            {.engine = GetParam()}));
  EXPECT_EQ(result.outcome, Outcome::kConverged);
  EXPECT_EQ(result.upper_bound, 0);
}

TEST_P(EveryEngine, GoesOnFromACheckpointAfterAnyRound) {
  const SmallGame game = ServedGame();
  const SolveOptions options{.engine = GetParam(), .gap = 0, .max_rounds = 25};
  const Result straight = Must(Solve(game.ToGame(), options));
  auto solver = Must(Solver::Create(game.ToGame(), options));
  for (int64_t rounds = 1; const Round* round = Must(solver->Step());
       ++rounds) {
    EXPECT_EQ(round->round, rounds);
    const Result before = solver->result();
    const std::string checkpoint = solver->Save();
    solver = Must(Solver::Create(game.ToGame(), options));
    Must(solver->Restore(checkpoint));
    EXPECT_EQ(solver->result().lower_bound, before.lower_bound);
    EXPECT_EQ(solver->result().row.marginals, before.row.marginals);
  }
  // Where a basis is not unique, a restored LP may take another way to the
  // optimum.
  const double tolerance =
      GetParam() == "exact" || GetParam() == "auto"
          ? straight.upper_bound - straight.lower_bound + 1e-6
          : 1e-9;
  EXPECT_NEAR(solver->result().upper_bound, straight.upper_bound, tolerance);
  EXPECT_NEAR(solver->result().lower_bound, straight.lower_bound, tolerance);
}

TEST_P(EveryEngine, SurvivesAnInterruptionAtEveryPoll) {
  const SmallGame game = ServedGame();
  const SolveOptions options{.engine = GetParam(), .gap = 0, .max_rounds = 8};
  for (int fail_at = 1; fail_at < 20; ++fail_at) {
    const auto solver = Must(Solver::Create(game.ToGame(), options));
    int polls = 0;
    const InterruptScope scope([&] {
      return ++polls == fail_at ? absl::CancelledError() : absl::OkStatus();
    });
    int interruptions = 0;
    while (solver->outcome() == Outcome::kUnfinished)
      interruptions += solver->Step().ok() ? 0 : 1;
    EXPECT_EQ(interruptions, polls >= fail_at ? 1 : 0);
    const Result result = solver->result();
    EXPECT_NEAR(result.upper_bound, game.Most(result.row.marginals), 1e-10);
    EXPECT_NEAR(result.lower_bound, game.Least(result.column.marginals), 1e-10);
  }
}

INSTANTIATE_TEST_SUITE_P(, EveryEngine, ::testing::ValuesIn(EngineNames()),
                         TestName);

TEST(Solver, EveryFormOfALossIsTheSameGame) {
  // Against one item of three, with costs 1, 2 and 4: 1 / (1 + 1/2 + 1/4).
  for (const Matrix& loss :
       {Matrix::Diagonal({1, 2, 4}),
        Matrix::Dense(3, 3, {1, 0, 0, 0, 2, 0, 0, 0, 4}),
        Matrix::Sparse(3, 3, {2, 0, 1, 2, 0, 0}, {2, 0, 1, 2, 1, 1},
                       {1, 1, 2, 3, 5, -5}),
        Matrix::Product({Matrix::Sparse(3, 3, {0, 1, 2}, {1, 2, 0}, {1, 1, 2}),
                         Matrix::Dense(3, 3, {0, 0, 2, 1, 0, 0, 0, 2, 0})})}) {
    const Result result = Must(Solve({Simplex(3), Simplex(3), loss}));
    EXPECT_NEAR(result.lower_bound, 4.0 / 7, 3e-6);
    EXPECT_NEAR(result.upper_bound, 4.0 / 7, 3e-6);
  }
}

TEST(Solver, AHugeEntryDoesNotExcuseAnOpenGap) {
  // The value of diag(a, 1) is a / (a + 1).
  for (const char* engine : {"auto", "exact", "halpern-pdhg", "mwu"}) {
    for (const double huge : {1e6, 1e12}) {
      const Result result =
          Must(Solve({Simplex(2), Simplex(2), Matrix::Diagonal({huge, 1})},
                     {.engine = engine, .max_rounds = 2000}));
      if (result.outcome == Outcome::kRoundLimit) continue;
      EXPECT_NEAR(result.lower_bound, huge / (huge + 1), 1e-6) << engine;
      EXPECT_NEAR(result.upper_bound, huge / (huge + 1), 1e-6) << engine;
    }
  }
  EXPECT_EQ(Must(Solve({Simplex(2), Simplex(2), Matrix::Diagonal({1e12, 1})}))
                .outcome,
            Outcome::kConverged);
}

TEST(Solver, TheGapOfASparseGameIsRelativeToItsValue) {
  // Hide and seek in 200 places is worth under 0.01, far less than any entry.
  std::mt19937 random(1);
  const Result result =
      Must(Solve({Simplex(200), Simplex(200),
                  Matrix::Diagonal(Uniform(200, 1, 2, random))},
                 {.engine = "halpern-pdhg", .relative_gap = 1e-3}));
  EXPECT_EQ(result.outcome, Outcome::kConverged);
  EXPECT_LE(result.upper_bound - result.lower_bound, 1e-3 * result.upper_bound);
}

TEST(Solver, AGameWorthZeroStops) {
  const Game game{Simplex(2), Simplex(2), Matrix::Dense(2, 2, {0, -1, 3, 0})};
  for (const char* engine : {"auto", "mwu"}) {
    EXPECT_EQ(
        Must(Solve(game, {.engine = engine, .relative_gap = 1e-3})).outcome,
        Outcome::kConverged);
  }
}

TEST(Solver, ATimeLimitStillGivesACertifiedAnswer) {
  const SmallGame game = RandomGame("k_set", "spanning_tree", 1);
  const Result result =
      Must(Solve(game.ToGame(), {.gap = 0, .time_limit_seconds = 1e-9}));
  EXPECT_EQ(result.outcome, Outcome::kTimeLimit);
  EXPECT_NEAR(result.upper_bound, game.Most(result.row.marginals), 1e-12);
  EXPECT_NEAR(result.lower_bound, game.Least(result.column.marginals), 1e-12);
}

TEST(Solver, RefusesADamagedOrForeignCheckpoint) {
  const auto solver = Must(Solver::Create(TwoByTwo(), {.engine = "mwu"}));
  Must(solver->Step());
  const std::string good = solver->Save();
  const auto restore = [](const char* engine, const std::string& checkpoint) {
    return Must(Solver::Create(TwoByTwo(), {.engine = engine}))
        ->Restore(checkpoint);
  };
  EXPECT_TRUE(absl::IsDataLoss(restore("omd-entropy", good)));
  for (size_t at = 0; at < good.size(); at += 7) {
    std::string flipped = good;
    flipped[at] ^= 4;
    EXPECT_TRUE(absl::IsDataLoss(restore("mwu", flipped)));
    EXPECT_TRUE(absl::IsDataLoss(restore("mwu", good.substr(0, at))));
  }
}

TEST(Solver, ErrorsNameTheField) {
  const auto with_loss = [](const Matrix& loss) {
    return Solve({Simplex(2), Simplex(2), loss}).status();
  };
  EXPECT_TRUE(Fails(with_loss({}), "loss is not set"));
  EXPECT_TRUE(Fails(with_loss(Matrix::Diagonal({1, 2, 3})), "loss is 3 by 3"));
  EXPECT_TRUE(Fails(with_loss(Matrix::Diagonal({1, NAN})),
                    "loss.diagonal.values[1] is nan"));
  EXPECT_TRUE(
      Fails(with_loss(Matrix::Dense(2, 2, {1})), "loss.dense.values has 1"));
  EXPECT_TRUE(Fails(with_loss(Matrix::Dense(9000, 9000, {})), "limit"));
  EXPECT_TRUE(Fails(with_loss(Matrix::Sparse(2, 2, {0}, {2}, {1})),
                    "loss.sparse.col_indices[0] is 2"));
  EXPECT_TRUE(
      Fails(Solve(TwoByTwo(), {.engine = "best"}).status(), "use one of auto"));
  EXPECT_TRUE(
      Fails(Solve(TwoByTwo(), {.gap = -1}).status(), "options.gap is -1"));
  EXPECT_TRUE(
      Fails(Solve(TwoByTwo(), {.step_size = 1}).status(), "options.step_size"));
  EXPECT_TRUE(
      Fails(Solve(TwoByTwo(), {.engine = "mwu", .fixed_step = true}).status(),
            "max_rounds"));
  EXPECT_TRUE(
      Fails(MakeSet("simplex", {.n = 2'000'000'000}).status(), "limit"));
  EXPECT_TRUE(
      Fails(MakeSet("k_set", {.n = 2, .k = 3}).status(), "k_set.k is 3"));
  EXPECT_TRUE(Fails(MakeSet("spanning_tree", {.graph = {2, {0}, {5}}}).status(),
                    "graph.heads[0] is 5"));
}

}  // namespace
}  // namespace saddle::testing
