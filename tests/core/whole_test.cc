// The sets that search, integer programs and walks, and the choice among
// equilibria. tests/e2e/test_own.py holds the selections to LPs over listed
// strategies.
#include <cmath>

#include "core/capabilities/strategy_set.h"
#include "saddle/interrupt.h"
#include "saddle/operations.h"
#include "tests/support/assertions.h"
#include "tests/support/brute_force.h"

namespace saddle::testing {
namespace {

// Knapsacks whose costs follow their weights, which makes the search long.
SetSpec HardKnapsacks(int n, int rows, std::mt19937& random, Vector& cost) {
  Vector a = Uniform(rows * n, 10, 99, random);
  SetSpec spec{.b_ub = Vector(rows)};
  cost = Uniform(n, -20, 0, random);
  for (int k = 0; k < rows * n; ++k) {
    a[k] = std::round(a[k]);
    spec.b_ub[k / n] += a[k] / 2;
    cost[k % n] -= a[k];
  }
  spec.a_ub = Matrix::Dense(rows, n, std::move(a));
  return spec;
}

TEST(IntegerProgram, EverySearchGivesTrueBoundsAndWholeVectors) {
  int cut_short = 0;
  for (int seed = 0; seed < 8; ++seed) {
    std::mt19937 random(seed);
    Vector cost;
    const SetSpec spec = HardKnapsacks(13, 3, random, cost);
    const Listed listed = ListVertices("integer_program", spec);
    const Set set = Must(MakeSet("integer_program", spec));
    for (const double effort : {1.0, 1e6, kInfinity}) {
      const Findings found = set->NewSearcher()(cost, effort);
      for (const Vector& vertex : found.vertices)
        EXPECT_TRUE(listed.Has(vertex));
      EXPECT_LE(found.bound, listed.Least(cost) + 1e-9);
      EXPECT_TRUE(found.exact || effort < kInfinity);
      if (found.exact) {
        EXPECT_NEAR(Inner(cost, found.vertices[0]), listed.Least(cost), 1e-9);
      }
      cut_short += found.exact ? 0 : 1;
    }
  }
  EXPECT_GT(cut_short, 3);
}

TEST(Walks, EverySearchGivesTrueBoundsAndRealWalks) {
  int cut_short = 0;
  for (int seed = 0; seed < 60; ++seed) {
    std::mt19937 random(seed);
    const auto below = [&](int count) {
      return static_cast<int>(random() % count);
    };
    SetSpec spec{.graph = {.num_vertices = 4, .directed = seed % 4 == 0},
                 .guards = 1 + seed % 3};
    spec.steps = 6 / spec.guards;
    spec.attack_steps = 1 + below(spec.steps);
    for (int e = 0; e < 5; ++e) {
      spec.graph.tails.push_back(e % 4);
      spec.graph.heads.push_back((e + 1 + below(3)) % 4);
      spec.durations.push_back(1 + below(4) / 3);
    }
    if (seed % 5 < 2) spec.bases = {below(2), 2 + below(2)};
    const Listed listed = ListVertices("walks", spec);
    const Set set = Must(MakeSet("walks", spec));
    Vector cost = Uniform(set->size(), -2, 1, random);
    for (int e = 0; e < set->size(); ++e)
      cost[e] = e < spec.guards * spec.steps * 4 ? 0 : std::min(cost[e], 0.0);
    for (const double effort : {0.0, 300.0, kInfinity}) {
      const Findings found = set->NewSearcher()(cost, effort);
      for (const Vector& vertex : found.vertices)
        EXPECT_TRUE(listed.Has(vertex));
      EXPECT_LE(found.bound, listed.Least(cost) + 1e-9) << seed;
      EXPECT_TRUE(found.exact || effort < kInfinity);
      if (found.exact) {
        EXPECT_NEAR(Inner(cost, found.vertices[0]), listed.Least(cost), 1e-9)
            << seed;
      }
      cut_short += found.exact ? 0 : 1;
    }
  }
  EXPECT_GT(cut_short, 10);
}

TEST(IntegerProgram, NoVectorSlipsThroughCbcsTolerance) {
  // Both elements together are over the limit by 1 part in 2e11.
  const Set set =
      Must(MakeSet("integer_program",
                   {.a_ub = Matrix::Dense(1, 3, {1e11, 1e11 + 1, 1e11 + 2}),
                    .b_ub = {2e11}}));
  Vector vertex(3);
  set->NewResponder()(Vector{-1, -2, -3}, vertex);
  EXPECT_EQ(vertex, (Vector{0, 0, 1}));
  const Set decimals =
      Must(MakeSet("integer_program",
                   {.a_eq = Matrix::Dense(1, 2, {0.1, 0.2}), .b_eq = {0.3}}));
  Must(CheckMembership(decimals, Vector{1, 1}));
}

TEST(IntegerProgram, BadFieldsAreRefusedByName) {
  const Matrix twos = Matrix::Dense(1, 2, {2, 2});
  const auto made = [](const SetSpec& spec) {
    return MakeSet("integer_program", spec).status();
  };
  EXPECT_TRUE(Fails(made({.a_eq = twos, .b_eq = {1}}), "empty"));
  EXPECT_TRUE(Fails(made({.upper = {1, 1.5}}), "upper[1] is 1.5"));
  EXPECT_TRUE(Fails(made({.a_ub = twos, .b_ub = {1}, .upper = {1}}), "upper"));
  EXPECT_TRUE(Fails(made({.a_ub = Matrix::Dense(1, 2, {1, 1e13}), .b_ub = {1}}),
                    "row 0"));
  EXPECT_TRUE(Fails(made({}), "all empty"));
}

TEST(IntegerProgram, ASearchStopsAtAnyPoll) {
  std::mt19937 random(1);
  Vector cost;
  const Set set =
      Must(MakeSet("integer_program", HardKnapsacks(60, 8, random, cost)));
  const Game game{set, Must(MakeSet("simplex", {.n = 1})),
                  Matrix::Dense(60, 1, cost)};
  for (int stop = 0; stop < 3000; stop += 1 + stop / 20) {
    int polls = 0;
    const InterruptScope scope([&] {
      return polls++ < stop ? absl::OkStatus() : absl::CancelledError();
    });
    EXPECT_TRUE(
        absl::IsCancelled(Evaluate(game, Player::kColumn, {{1}}).status()));
    EXPECT_LE(polls, stop + 200);
  }
}

// Market splits (Cornuéjols and Dawande) defeat branch and bound.
TEST(IntegerProgram, TheSearchForAFirstPlanKeepsToTheTimeLimit) {
  std::mt19937 random(2);
  Vector cost;
  SetSpec spec = HardKnapsacks(60, 7, random, cost);
  for (double& bound : spec.b_ub) bound = std::floor(bound);
  const Set set =
      Must(MakeSet("integer_program", {.a_eq = spec.a_ub, .b_eq = spec.b_ub}));
  EXPECT_TRUE(Fails(
      Solve({set, Must(MakeSet("simplex", {.n = 60})), Matrix::Identity()},
            {.time_limit_seconds = 0.01})
          .status(),
      "time_limit_seconds"));
}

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

TEST(Selection, ItGoesOnFromACheckpointOfAnyRound) {
  for (const auto& [family, select] : {std::pair{"integer_program", "leximin"},
                                       {"spanning_tree", "leximin"},
                                       {"path", "leximin"},
                                       {"simplex", "max-entropy"}}) {
    const Game game = RandomGame(family, "simplex", 2).ToGame();
    const Result whole = Must(Solve(game, {.select = select}));
    for (int rounds = 1; rounds < whole.rounds; ++rounds) {
      const auto first =
          Must(Solver::Create(game, {.max_rounds = rounds, .select = select}));
      while (Must(first->Step()) != nullptr) {
      }
      EXPECT_EQ(first->outcome(), Outcome::kRoundLimit);
      const auto second = Must(Solver::Create(game, {.select = select}));
      Must(second->Restore(first->Save()));
      while (Must(second->Step()) != nullptr) {
      }
      EXPECT_EQ(second->outcome(), Outcome::kConverged);
      EXPECT_LE(Distance(second->result().column.ratings, whole.column.ratings),
                1e-6);
    }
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
