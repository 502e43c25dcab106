// The learning engines, round by round, against enumerated strategies.
#include <cmath>

#include "absl/strings/str_cat.h"
#include "core/base/kernels.h"
#include "core/capabilities/strategy_set.h"
#include "core/operations/oracle.h"
#include "saddle/learner.h"
#include "saddle/solver.h"
#include "tests/support/assertions.h"
#include "tests/support/brute_force.h"

namespace saddle::testing {
namespace {

Vector Copy(In values) { return {values.begin(), values.end()}; }

// Returns a solver for the game, or null if the engine does not serve it.
std::unique_ptr<Solver> Start(const SmallGame& game,
                              const SolveOptions& options) {
  auto solver = Solver::Create(game.ToGame(), options);
  if (Fails(solver.status(), "For this game use one of")) return nullptr;
  return Must(std::move(solver));
}

double LeastCost(const Small& small, double wanted) {
  return small.set->traits().needs_nonnegative_costs ? 0 : wanted;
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
    for (int seed = 0; seed < 6; ++seed) {
      SCOPED_TRACE(engine + std::to_string(seed));
      const SmallGame game = RandomGame(GetParam(), "k_set", seed);
      SolveOptions options{.engine = engine,
                           .gap = 0,
                           .max_rounds = 120,
                           .fixed_step = seed == 1};
      if (seed == 2) options.step_size = 30;
      if (seed == 4) {
        options.step_size = 3;
        options.step_decay = 0.6;
      }
      if (seed == 5) {
        options.row_start.marginals = Must(Solve(game.ToGame())).row.marginals;
      }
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
        if (seed == 4) {
          ASSERT_NEAR(*round->row.step_size, 3 / std::pow(round->round, 0.6),
                      1e-12);
        }
        const Vector loss = game.RowCost(y);
        ASSERT_NEAR(Inner(x, loss) + Inner(game.column_linear, y), game.Most(x),
                    1e-10);
        paid += Inner(x, loss);
        Axpy(1, loss, total);
        const double regret = paid - game.row.listed.Least(total);
        ASSERT_NEAR(round->row.regret.value_or(NAN), regret, 1e-9);
        ASSERT_LE(round->row.regret, round->row.regret_bound);
        ASSERT_LE(round->upper_bound - round->lower_bound, round->gap_bound);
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

// The same game, with the players in each other's places.
Game Swapped(const SmallGame& game) {
  const int rows = game.row.size;
  const int cols = game.column.size;
  Vector loss(game.loss.size());
  for (int i = 0; i < rows * cols; ++i)
    loss[i % cols * rows + i / cols] = -game.loss[i];
  return {game.column.set, game.row.set, Matrix::Dense(cols, rows, loss),
          Negated(game.column_linear), Negated(game.row_linear)};
}

TEST_P(Learning, TheColumnPlayerLearnsAsTheRowPlayerDoes) {
  for (const char* engine : {"mwu", "omd-euclidean", "omd-entropy"}) {
    for (const char* opponent : {"cut", "spanning_tree"}) {
      const SmallGame game = RandomGame(GetParam(), opponent, 1);
      SolveOptions options{.engine = engine, .gap = 0, .max_rounds = 30};
      const auto row = Start(game, options);
      if (!row) continue;
      options.learner = Player::kColumn;
      const auto column = Must(Solver::Create(Swapped(game), options));
      while (const Round* theirs = Must(column->Step())) {
        const Round& ours = *Must(row->Step());
        EXPECT_FALSE(theirs->row.regret);
        EXPECT_NEAR(*theirs->column.regret, *ours.row.regret, 1e-9);
        EXPECT_NEAR(*theirs->column.regret_bound, *ours.row.regret_bound, 1e-9);
      }
      const Result result = column->result();
      EXPECT_NEAR(-result.lower_bound, game.Most(result.column.marginals),
                  1e-10);
      EXPECT_NEAR(-result.upper_bound, game.Least(result.row.marginals), 1e-10);
    }
  }
}

TEST_P(Learning, AStartEarnsItsBoundsAndMustBeInTheSet) {
  const SmallGame before = RandomGame(GetParam(), "k_set", 2);
  const Result earlier = Must(Solve(before.ToGame()));
  SmallGame game = before;
  for (size_t i = 0; i < game.loss.size(); i += 2) game.loss[i] *= 1.02;
  SolveOptions options{.row_start = {earlier.row.marginals},
                       .column_start = {earlier.column.marginals}};
  const Result first = Must(Solver::Create(game.ToGame(), options))->result();
  EXPECT_LE(first.upper_bound, game.Most(earlier.row.marginals) + 1e-9);
  EXPECT_GE(first.lower_bound, game.Least(earlier.column.marginals) - 1e-9);
  EXPECT_NEAR(first.upper_bound, game.Most(first.row.marginals), 1e-10);
  EXPECT_LE(game.row.listed.Violation(first.row.marginals), 1e-9);
  EXPECT_EQ(Must(Solve(game.ToGame(), options)).outcome, Outcome::kConverged);

  options.engine = "omd-euclidean";
  if (const auto solver = Start(game, options)) {
    EXPECT_LE(Distance(Copy(Must(solver->Step())->row.iterate),
                       earlier.row.marginals),
              1e-9);
  }
  options.engine = "auto";
  options.column_start.marginals[0] += 0.5;
  EXPECT_TRUE(Fails(Solve(game.ToGame(), options).status(),
                    "start.column.marginals are not a strategy"));
}

// Checks both players' regrets and bounds against enumeration, at every round.
// Returns each round's number times its bound on the gap.
Vector CheckBothRegrets(const SmallGame& game, Solver& solver) {
  Vector row_mean(game.row.size);
  Vector column_mean(game.column.size);
  double paid = 0;
  Vector scaled_bounds;
  while (const Round* round = Must(solver.Step())) {
    const auto t = static_cast<double>(round->round);
    const Vector x = Copy(round->row.iterate);
    const Vector y = Copy(round->column.iterate);
    paid += Inner(x, game.RowCost(y)) + Inner(game.column_linear, y);
    Combine(1 - 1 / t, row_mean, 1 / t, x, row_mean);
    Combine(1 - 1 / t, column_mean, 1 / t, y, column_mean);
    const double row_regret = paid - t * game.Least(column_mean);
    const double column_regret = t * game.Most(row_mean) - paid;
    EXPECT_NEAR(round->row.regret.value_or(NAN), row_regret, 1e-8);
    EXPECT_NEAR(round->column.regret.value_or(NAN), column_regret, 1e-8);
    EXPECT_LE(round->row.regret, round->row.regret_bound);
    EXPECT_LE(round->column.regret, round->column.regret_bound);
    EXPECT_LE(round->upper_bound - round->lower_bound, round->gap_bound);
    scaled_bounds.push_back(t * round->gap_bound.value_or(NAN));
  }
  return scaled_bounds;
}

TEST(Cfr, RegretsAndBoundsAreTrueAtEveryRound) {
  for (const char* engine : {"cfr", "cfr-predictive"}) {
    for (int seed = 0; seed < 24; ++seed) {
      SCOPED_TRACE(engine + std::to_string(seed));
      const SmallGame game =
          RandomGame(seed % 4 == 0 ? "simplex" : "sequence_form",
                     seed % 3 == 0 ? "simplex" : "sequence_form", seed);
      const auto solver =
          Start(game, {.engine = engine, .gap = 0, .max_rounds = 400});
      const Vector scaled_bounds = CheckBothRegrets(game, *solver);
      // At a rate of 1/sqrt(T) this grows fourfold, and with no learning
      // 16-fold.
      EXPECT_LE(scaled_bounds[399], 6 * scaled_bounds[24] + 1e-9);
      EXPECT_LE(solver->result().upper_bound - solver->result().lower_bound,
                2e-3);
    }
  }
}

TEST_P(Learning, WhenBothLearnTheGapFallsAsOneOverT) {
  for (const char* engine : {"optimistic-mwu", "mirror-prox"}) {
    for (int seed = 0; seed < 3; ++seed) {
      SCOPED_TRACE(engine + std::to_string(seed));
      const SmallGame game = RandomGame(GetParam(), "spanning_tree", seed);
      const auto solver =
          Start(game, {.engine = engine, .gap = 0, .max_rounds = 400});
      if (!solver) continue;
      const Vector scaled_bounds = CheckBothRegrets(game, *solver);
      // At a rate of 1/sqrt(T) this would grow fourfold.
      EXPECT_LE(scaled_bounds[399], 1.5 * scaled_bounds[24] + 1e-9);
    }
  }
}

TEST_P(Learning, ApproximateOraclesKeepTheCertificateExact) {
  const SmallGame game = RandomGame(GetParam(), "k_set", 3);
  const SolveOptions options{.engine = "mwu",
                             .gap = 0,
                             .max_rounds = 40,
                             .seed = 7,
                             .oracle_samples = 5,
                             .adversary_tolerance = 0.3};
  const auto solver = Start(game, options);
  if (!solver) return;
  while (const Round* round = Must(solver->Step())) {
    EXPECT_TRUE(round->row.approximate && round->column.approximate);
    EXPECT_FALSE(round->row.regret_bound || round->gap_bound);
    EXPECT_LE(round->row.regret.value_or(NAN),
              round->row.probable_regret_bound.value_or(NAN));
    const Vector x = Copy(round->row.iterate);
    const Vector y = Copy(round->column.iterate);
    EXPECT_GE(Inner(x, game.RowCost(y)) + Inner(game.column_linear, y),
              game.Most(x) - 0.3);
  }
  const Result result = solver->result();
  EXPECT_LE(game.row.listed.Violation(result.row.marginals), 1e-12);
  EXPECT_NEAR(result.upper_bound, game.Most(result.row.marginals), 1e-10);
  EXPECT_EQ(Must(Solve(game.ToGame(), options)).row.marginals,
            result.row.marginals);
}

TEST_P(Learning, AnOnlineLearnerKeepsItsBoundAndSurvivesBadLosses) {
  const Small small = SmallSet(GetParam(), 3);
  for (const char* engine : {"mwu", "omd-euclidean", "omd-entropy"}) {
    const auto made = Learner::Create(small.set, {.engine = engine, .seed = 1});
    if (absl::IsInvalidArgument(made.status())) continue;
    Learner& learner = *made.value();
    std::mt19937 random(1);
    Vector total(small.size);
    double paid = 0;
    for (int t = 1; t <= 60; ++t) {
      const Vector x = Copy(learner.state().iterate);
      EXPECT_TRUE(Fails(learner.Observe(Vector(small.size + 1)), "loss has"));
      EXPECT_TRUE(
          Fails(learner.Observe(Vector(small.size, NAN)), "loss[0] is nan"));
      EXPECT_TRUE(
          small.listed.Has(ToVector(Must(learner.Sample()), small.size)));
      // The adversary charges for what the learner favours, a thousand times
      // more in some rounds.
      Vector loss = Uniform(small.size, LeastCost(small, -0.2), 0.2, random);
      Axpy(t % 25 == 0 ? 1000 : 1, x, loss);
      Must(learner.Observe(loss));
      paid += Inner(x, loss);
      Axpy(1, loss, total);
      EXPECT_NEAR(learner.state().regret.value_or(NAN),
                  paid - small.listed.Least(total), 1e-7);
      EXPECT_LE(*learner.state().regret,
                learner.state().regret_bound.value_or(NAN) + 1e-9);
    }
    EXPECT_EQ(learner.rounds(), 60);
  }
}

TEST_P(Learning, ATrueGuessKeepsTheBoundFromGrowing) {
  const Small small = SmallSet(GetParam(), 3);
  for (const char* engine : {"mwu", "omd-euclidean", "omd-entropy"}) {
    for (const std::optional<double> step : {std::optional<double>(), {2.0}}) {
      SCOPED_TRACE(engine + std::to_string(step.value_or(0)));
      const auto made = Learner::Create(
          small.set, {.engine = engine, .step_size = step, .optimistic = true});
      if (Fails(made.status(), "For this set use")) continue;
      Learner& learner = *made.value();
      std::mt19937 random(1);
      Vector total(small.size);
      double paid = 0;
      // The guesses are true at first, and then have nothing to do with the
      // loss.
      for (int t = 1; t <= 80; ++t) {
        const Vector loss =
            Uniform(small.size, LeastCost(small, -1), 1, random);
        Must(learner.Expect(t <= 60 ? loss
                                    : Uniform(small.size, -9, 9, random)));
        const Vector x = Copy(learner.state().iterate);
        EXPECT_LE(small.listed.Violation(x), 1e-9);
        Must(learner.Observe(loss));
        paid += Inner(x, loss);
        Axpy(1, loss, total);
        const PlayerRound state = learner.state();
        ASSERT_NEAR(*state.regret, paid - small.listed.Least(total), 1e-8);
        ASSERT_LE(state.regret, state.regret_bound);
        if (t == 60 && !step) {
          const Vector ones(small.size, 1);
          EXPECT_LE(*state.regret_bound, 3 * small.listed.Most(ones) + 1e-9);
        }
      }
    }
  }
  EXPECT_TRUE(
      Fails(Must(Learner::Create(small.set))->Expect(Vector(small.size)),
            "not optimistic"));
}

// A set with limits has no list of its vertices, so its regret is checked
// against an LP. A set that is given by its best responses alone is checked
// against the list, as in the tests above.
TEST_P(Learning, SoDoesASetWithinLimitsOrGivenByItsBestResponses) {
  const SmallGame small = RandomGame(GetParam(), "k_set", 4);
  const Listed& listed = small.row.listed;
  Constraints limits{.upper = listed.Marginals(Vector(small.row.size))};
  for (double& upper : limits.upper) upper += 0.1;
  const Interval amounts = small.row.set->traits().amounts;
  const BestResponse respond = [&](In cost, Out vertex) {
    saddle::Copy(listed.Cheapest(Copy(cost)), vertex);
  };
  for (const absl::StatusOr<Set>& set :
       {Constrain(small.row.set, limits),
        MakeOracleSet(small.row.size, std::nullopt, respond),
        MakeSetFromBestResponse(small.row.size, respond, amounts.low,
                                amounts.high)}) {
    if (Fails(set.status(), "compact description")) continue;
    Game game = small.ToGame();
    game.row = Must(set);
    const double value = Must(Solve(game)).upper_bound;
    for (const char* engine : {"omd-euclidean", "mirror-prox"}) {
      const auto solver = Must(
          Solver::Create(game, {.engine = engine, .gap = 0, .max_rounds = 60}));
      Vector total(small.row.size);
      double paid = 0;
      PlayerRound last;
      while (const Round* round = Must(solver->Step())) {
        const Vector x = Copy(round->row.iterate);
        const Vector loss = small.RowCost(Copy(round->column.iterate));
        paid += Inner(x, loss);
        Axpy(1, loss, total);
        last = round->row;
        ASSERT_LE(last.regret, last.regret_bound) << engine;
        ASSERT_LE(round->lower_bound, value + 1e-9) << engine;
        if (round->round % 20 == 1) Must(CheckMembership(game.row, x));
      }
      const Result least =
          Must(Solve({game.row, Must(MakeSet("simplex", {.n = 1})),
                      Matrix::Dense(small.row.size, 1, total)},
                     {.relative_gap = 1e-10}));
      EXPECT_NEAR(*last.regret, paid - least.upper_bound, 1e-6) << engine;
      const Samples plans = Must(Sample(game.row, solver->result().row, 3, 1));
      for (const PureStrategy& plan : plans.strategies)
        EXPECT_TRUE(listed.Has(ToVector(plan, small.row.size)));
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

TEST(Steps, AConstantInEveryPayoffChangesNoRound) {
  std::mt19937 random(3);
  const Vector losses = Uniform(30, -1, 1, random);
  for (const char* engine : {"optimistic-mwu", "mirror-prox"}) {
    Vector gaps;
    for (const double shift : {0.0, 1e3, -1e5}) {
      Vector shifted = losses;
      for (double& loss : shifted) loss += shift;
      const Result result = Must(Solve(
          {Must(MakeSet("simplex", {.n = 5})),
           Must(MakeSet("simplex", {.n = 6})), Matrix::Dense(5, 6, shifted)},
          {.engine = engine, .gap = 0, .max_rounds = 100}));
      gaps.push_back(result.upper_bound - result.lower_bound);
      EXPECT_NEAR(gaps.back(), gaps[0], 1e-6) << engine;
    }
    EXPECT_LE(gaps[0], 0.05) << engine;
  }
}

TEST(Steps, AGivenStepIsThePapersRecursion) {
  for (const char* family : {"spanning_tree", "cycle_cover", "sequence_form",
                             "polytope", "integer_program"}) {
    const SmallGame game = RandomGame(family, "k_set", 1);
    const auto solver = Start(game, {.engine = "omd-euclidean",
                                     .gap = 0,
                                     .max_rounds = 20,
                                     .step_size = 0.3});
    Vector next = Must(
        Project(game.row.set, Vector(game.row.size), MirrorMap::kEuclidean));
    while (const Round* round = Must(solver->Step())) {
      ASSERT_LE(Distance(Copy(round->row.iterate), next), 1e-8) << family;
      Axpy(-0.3, game.RowCost(Copy(round->column.iterate)), next);
      next = Must(Project(game.row.set, next, MirrorMap::kEuclidean));
    }
  }
}

TEST(RegretBound, OfARouteIsWithinAFewTimesItsRegret) {
  std::mt19937 random(1);
  const Graph grid = Grid(10, 10);
  const int m = Size(grid.tails);
  const Game game{
      Must(MakeSet("path", {.graph = grid, .source = 22, .target = 77})),
      Must(MakeSet("k_set", {.n = m, .k = 10})),
      Matrix::Diagonal(Uniform(m, 0.2, 1, random))};
  for (const char* engine : {"omd-euclidean", "omd-entropy", "mirror-prox"}) {
    const auto solver = Must(
        Solver::Create(game, {.engine = engine, .gap = 0, .max_rounds = 300}));
    Round last;
    while (const Round* round = Must(solver->Step())) last = *round;
    EXPECT_LE(*last.row.regret_bound + last.column.regret_bound.value_or(0),
              3 * (*last.row.regret + last.column.regret.value_or(0)))
        << engine;
  }
}

// On this game, the bound from the paper's step rule is over ten times the
// regret.
TEST(RegretBound, IsWithinAFewTimesTheRegret) {
  std::mt19937 random(1);
  const Graph grid = Grid(8, 8);
  const int m = Size(grid.tails);
  const Game game{Must(MakeSet("spanning_tree", {.graph = grid})),
                  Must(MakeSet("k_set", {.n = m, .k = 10})),
                  Matrix::Diagonal(Uniform(m, 0.2, 1, random))};
  for (const char* engine : {"mwu", "omd-euclidean", "omd-entropy"}) {
    const auto solver = Must(
        Solver::Create(game, {.engine = engine, .gap = 0, .max_rounds = 500}));
    PlayerRound last;
    while (const Round* round = Must(solver->Step())) last = round->row;
    EXPECT_LE(last.regret, last.regret_bound);
    EXPECT_LE(*last.regret_bound, 3 * *last.regret) << engine;
  }
}

// The first steps are huge, and a loss may dwarf all before it, or be constant.
TEST(RegretBound, HoldsForLossesOfAnySizeInAnyOrder) {
  for (const char* family :
       {"k_set", "spanning_tree", "perfect_matching", "permutahedron",
        "circulation", "sequence_form", "polytope", "integer_program"}) {
    const Small small = SmallSet(family, 3);
    for (const char* engine : {"mwu", "omd-euclidean", "omd-entropy"}) {
      const auto made = Learner::Create(small.set, {.engine = engine});
      if (absl::IsInvalidArgument(made.status())) continue;
      Learner& learner = *made.value();
      std::mt19937 random(2);
      Vector total(small.size);
      double paid = 0;
      double largest = 0;
      for (const double size : {0.0, 1e-200, 0.0, 1e-200, 1e-12, 1.0, 1e-9,
                                1e40, 1.0, 1e90, 1e90}) {
        SCOPED_TRACE(absl::StrCat(family, " ", engine, " ", size));
        const Vector loss = size == 0
                                ? Vector(small.size, 1e-199)
                                : Uniform(small.size, -size, size, random);
        const Vector x = Copy(learner.state().iterate);
        EXPECT_LE(small.listed.Violation(x), 1e-9);
        Must(learner.Observe(loss));
        paid += Inner(x, loss);
        Axpy(1, loss, total);
        largest = std::max(largest, MaxAbs(loss));
        EXPECT_LE(paid - small.listed.Least(total),
                  *learner.state().regret_bound + 1e-12 * largest);
      }
    }
  }
}

TEST(Learners, ARefusalSaysIfTheOtherPlayerCouldLearn) {
  const Game game = RandomGame("cut", "k_set", 1).ToGame();
  EXPECT_TRUE(
      Fails(Solve(game, {.engine = "mwu"}).status(), "set learner to column"));
  EXPECT_TRUE(Fails(Solve(game, {.learner = Player::kColumn}).status(),
                    "learner is set"));
  EXPECT_TRUE(Fails(
      Solve(game,
            {.engine = "mwu", .step_decay = 0.5, .learner = Player::kColumn})
          .status(),
      "Give step_size"));
}

}  // namespace
}  // namespace saddle::testing
