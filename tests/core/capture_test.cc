// The chance of at least one catch, against every route and every plan.
#include "core/base/kernels.h"
#include "saddle/interrupt.h"
#include "saddle/operations.h"
#include "saddle/solver.h"
#include "tests/support/assertions.h"
#include "tests/support/brute_force.h"

namespace saddle::testing {
namespace {

struct Roads {
  Game ToGame() const {
    return {.row = Must(MakeSet("path", routes)),
            .column = Must(MakeSet("k_set", posts)),
            .loss = Matrix::Diagonal(chances),
            .objective = Objective::kCapture};
  }

  double Capture(const Mixture& mixture, const Vector& other) const {
    double caught = 0;
    for (const PureStrategy& own : mixture) {
      double escape = 1;
      for (const int e : own.elements) escape *= 1 - other[e] * chances[e];
      caught += own.probability * (1 - escape);
    }
    return caught;
  }

  // Checks that each player's mixture really earns its bound.
  void Check(const Result& result) const {
    for (const Vector& route : ListVertices("path", routes).vertices)
      ASSERT_GE(Capture(result.column.mixture, route),
                result.lower_bound - 1e-12);
    for (const Vector& plan : ListVertices("k_set", posts).vertices)
      ASSERT_LE(Capture(result.row.mixture, plan), result.upper_bound + 1e-12);
  }

  SetSpec routes;
  SetSpec posts;
  Vector chances;
};

// Returns a small network with random chances of capture, some of which are 0
// or 1.
Roads RandomRoads(int seed) {
  std::mt19937 random(seed);
  Graph graph = seed % 2 == 0 ? Grid(3, 3) : Complete(5);
  graph.directed = seed % 4 == 0;
  const int n = Size(graph.tails);
  Vector chances = Uniform(n, -0.1, 1.1, random);
  for (double& chance : chances) chance = std::clamp(chance, 0.0, 1.0);
  return {{.graph = graph, .source = 0, .target = graph.num_vertices - 1},
          {.n = n, .k = seed % 7},
          chances};
}

TEST(Capture, BoundsHoldAtEveryRoundAndMeet) {
  for (int seed = 0; seed < 21; ++seed) {
    SCOPED_TRACE(seed);
    const Roads roads = RandomRoads(seed);
    const auto solver = Must(Solver::Create(roads.ToGame(), {}));
    for (int round = 0; Must(solver->Step()) != nullptr; ++round) {
      if (round % 8 == 0) roads.Check(solver->result());
    }
    roads.Check(solver->result());
    EXPECT_EQ(solver->outcome(), Outcome::kConverged);
  }
}

TEST(Capture, PerfectDetectionIsTheClosedFormInOneRound) {
  const Graph graph = Complete(30);
  const int n = Size(graph.tails);
  for (const int k : {3, 29, 40}) {
    const Roads roads{{.graph = graph, .source = 0, .target = 1},
                      {.n = n, .k = k},
                      Vector(n, 1)};
    const Result result = Must(Solve(roads.ToGame()));
    EXPECT_NEAR(result.lower_bound, std::min(1.0, k / 29.0), 1e-9);
    EXPECT_EQ(result.rounds, 1);
  }
}

TEST(Capture, GoesOnFromACheckpointAfterEveryRound) {
  const Roads roads = RandomRoads(4);
  auto solver = Must(Solver::Create(roads.ToGame(), {}));
  while (Must(solver->Step()) != nullptr) {
    {
      const InterruptScope stop([] { return absl::CancelledError(); });
      solver->Step().IgnoreError();
    }
    const std::string saved = solver->Save();
    solver = Must(Solver::Create(roads.ToGame(), {}));
    Must(solver->Restore(saved));
  }
  roads.Check(solver->result());
  EXPECT_EQ(solver->outcome(), Outcome::kConverged);
  EXPECT_TRUE(absl::IsDataLoss(Must(Solver::Create(RandomRoads(2).ToGame(), {}))
                                   ->Restore(solver->Save())));
}

Roads ParallelRoads(int guards) {
  return {{.graph = {.num_vertices = 2,
                     .tails = {0, 0, 0, 0},
                     .heads = {1, 1, 1, 1}},
           .source = 0,
           .target = 1},
          {.n = 4, .k = guards},
          Vector(4, 0.9)};
}

TEST(Capture, ACheckpointWithOtherGuardsCertifiesNothingFalse) {
  for (const auto& [saved, restored] : {std::pair{3, 1}, {1, 3}}) {
    const auto first = Must(Solver::Create(ParallelRoads(saved).ToGame(), {}));
    while (Must(first->Step()) != nullptr) {
    }
    const auto second =
        Must(Solver::Create(ParallelRoads(restored).ToGame(), {}));
    Must(second->Restore(first->Save()));
    do {
      ParallelRoads(restored).Check(second->result());
    } while (Must(second->Step()) != nullptr);
    EXPECT_NEAR(second->result().lower_bound, 0.225 * restored, 1e-9);
    EXPECT_NEAR(second->result().upper_bound, 0.225 * restored, 1e-9);
  }
}

// With limits, the lower bound rests on how Sampler draws.
TEST(Capture, DrawnPlansBearOutTheBoundWithinLimits) {
  constexpr int kDraws = 20'000;
  for (const int seed : {2, 3, 9, 10}) {
    SCOPED_TRACE(seed);
    const Roads roads = RandomRoads(seed);
    Game game = roads.ToGame();
    game.column = Must(
        Constrain(game.column, {.upper = Vector(roads.chances.size(), 0.45)}));
    const Result result = Must(Solve(game));
    EXPECT_LE(MaxAbs(result.column.marginals), 0.45 + 1e-9);
    EXPECT_LE(result.lower_bound,
              Must(Solve(roads.ToGame())).upper_bound + 1e-9);
    Mixture draws =
        Must(Sample(game.column, result.column, kDraws, 1)).strategies;
    for (PureStrategy& draw : draws) draw.probability = 1.0 / kDraws;
    for (const Vector& route : ListVertices("path", roads.routes).vertices)
      EXPECT_GE(roads.Capture(draws, route), result.lower_bound - 0.015);
    double caught = 0;
    for (const PureStrategy& route : result.row.mixture) {
      Vector edges(roads.chances.size());
      for (const int e : route.elements) edges[e] = 1;
      caught += route.probability * roads.Capture(draws, edges);
    }
    EXPECT_LE(caught, result.upper_bound + 0.015);
  }
}

TEST(Capture, MoreCheckpointsNeverPromiseLessOnALargeNetwork) {
  const Graph graph = Grid(20, 20);
  const int n = Size(graph.tails);
  std::mt19937 random(3);
  Roads roads{{.graph = graph, .source = 105, .target = 294},
              {.n = n},
              Uniform(n, 0.2, 0.9, random)};
  double promised = 0;
  for (roads.posts.k = 1; roads.posts.k <= 24; roads.posts.k += 3) {
    const Result result = Must(Solve(roads.ToGame(), {.max_rounds = 5}));
    EXPECT_GT(result.lower_bound, promised);
    EXPECT_LT(result.upper_bound - result.lower_bound, 0.15);
    promised = result.lower_bound;
  }
}

TEST(Capture, TheChanceThatExpectedCatchesEarnIsTrueOfTheirDraws) {
  constexpr int kDraws = 20'000;
  for (const int seed : {1, 2, 3, 10, 11}) {
    const Roads roads = RandomRoads(seed);
    Game game = roads.ToGame();
    game.objective = Objective::kBilinear;
    const Result result = Must(Solve(game, {.find_capture_chance = true}));
    const auto sampler =
        Must(Sampler::Create(game.column, result.column, game.row));
    Mixture draws = Must(sampler->Draw(kDraws, 1)).strategies;
    for (PureStrategy& draw : draws) draw.probability = 1.0 / kDraws;
    double least = 1;
    for (const Vector& route : ListVertices("path", roads.routes).vertices)
      least = std::min(least, roads.Capture(draws, route));
    // With one checkpoint the bound is from the marginals, and is not tight.
    EXPECT_GE(least, result.capture_chance.value_or(2) - 0.015) << seed;
    EXPECT_LE(least, result.capture_chance.value_or(0) + 0.1) << seed;
  }
}

TEST(Capture, RefusesOtherGames) {
  Game game = RandomRoads(2).ToGame();
  EXPECT_TRUE(Fails(Solve(game, {.engine = "exact"}).status(), "Use auto"));
  game.loss.values[0] = 2;
  EXPECT_TRUE(Fails(Solve(game).status(), "at most 1"));
  game.row = game.column;
  EXPECT_TRUE(Fails(Solve(game).status(), "picks a path"));
}

}  // namespace
}  // namespace saddle::testing
