// The chance of at least one catch, against every route and every plan.
#include "core/base/kernels.h"
#include "saddle/interrupt.h"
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

  // Each bound is one that its mixture really earns.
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

// Some chances are 0 or 1.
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
