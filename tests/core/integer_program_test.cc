// Tests the sets whose best response is a search: integer programs and walks.
#include <cmath>

#include "core/capabilities/strategy_set.h"
#include "core/linear/linear_program.h"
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

// Each element is worth what it uses of the rows, and one vector fills them.
TEST(IntegerProgram, AShortSearchNearlyFillsTheRows) {
  constexpr int kSize = 100;
  constexpr int kRows = 3;
  std::mt19937 random(1);
  Vector a = Uniform(kRows * kSize, 10, 99, random);
  SetSpec spec{.b_ub = Vector(kRows)};
  Vector cost(kSize);
  for (int k = 0; k < kRows * kSize; ++k) {
    a[k] = std::round(a[k]);
    cost[k % kSize] -= a[k];
    if (k % kSize % 3 == 0) spec.b_ub[k / kSize] += a[k];
  }
  spec.a_ub = Matrix::Dense(kRows, kSize, std::move(a));
  const Set set = Must(MakeSet("integer_program", spec));
  const Findings found = set->NewSearcher()(cost, 2e6);
  EXPECT_NEAR(found.bound, -Sum(spec.b_ub), 1e-6);
  EXPECT_LE(Inner(cost, found.vertices[0]), -0.998 * Sum(spec.b_ub));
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

// Rows with big entries that are nearly tight at one whole vector.
SetSpec BigMProgram(int n, int upper, double big, std::mt19937& random) {
  const int rows = 1 + static_cast<int>(random() % 3);
  SetSpec spec{.b_ub = Vector(rows)};
  spec.upper.assign(n, upper);
  Vector a(size_t{1} * rows * n);
  for (int e = 0; e < n; ++e) {
    const auto amount = static_cast<double>(random() % (upper + 1));
    for (int i = 0; i < rows; ++i) {
      const double small = static_cast<double>(random() % 13) - 4;
      a[i * n + e] = random() % 4 == 0 ? std::copysign(big, small) : small;
      spec.b_ub[i] += amount * a[i * n + e];
    }
  }
  for (double& bound : spec.b_ub) bound += static_cast<double>(random() % 4);
  spec.a_ub = Matrix::Dense(rows, n, std::move(a));
  return spec;
}

TEST(IntegerProgram, NoBigMLosesTheBestVector) {
  for (int seed = 0; seed < 120; ++seed) {
    std::mt19937 random(seed);
    const SetSpec spec = BigMProgram(seed % 2 == 0 ? 9 : 6, 1 + seed % 2,
                                     std::pow(10.0, 5 + seed % 7), random);
    const Listed listed = ListVertices("integer_program", spec);
    const Set set = Must(MakeSet("integer_program", spec));
    Vector cost = Uniform(set->size(), -5, 5, random);
    if (seed % 3 == 0) cost[0] *= 1e15;
    const Findings found = set->NewSearcher()(cost, kInfinity);
    const double least = listed.Least(cost);
    EXPECT_TRUE(listed.Has(found.vertices[0])) << seed;
    EXPECT_LE(found.bound, least + 1e-14 * (1 + std::abs(least))) << seed;
    EXPECT_NEAR(found.bound, least, 1e-12 * MaxAbs(cost)) << seed;
  }
}

TEST(IntegerProgram, ALargeProgramsBigMIsTightenedOrRefused) {
  // Any of the 39 items needs the last element, which costs 20.
  constexpr int kSize = 40;
  Vector row(kSize, 1);
  row.back() = -1e9;
  const Set fixed_charge = Must(MakeSet(
      "integer_program", {.a_ub = Matrix::Dense(1, kSize, row), .b_ub = {0}}));
  Vector cost(kSize, -1);
  cost.back() = 20;
  EXPECT_EQ(fixed_charge->NewSearcher()(cost, kInfinity).bound, -19);

  row[0] = row[1] = 1e9;
  EXPECT_TRUE(Fails(MakeSet("integer_program",
                            {.a_ub = Matrix::Dense(1, kSize, row), .b_ub = {5}})
                        .status(),
                    "in row 0. Keep a row's entries within a factor of 1e+06"));
}

// Cbc fails an assertion on such a program unless it is padded.
TEST(IntegerProgram, TwoRowsAndTwoColumnsAreSearched) {
  for (int seed = 0; seed < 200; ++seed) {
    std::mt19937 random(seed);
    const Set set = Must(
        MakeSet("integer_program", {.a_ub = Matrix::Dense(2, 2, {0, 1, 4, 2}),
                                    .b_ub = {3, 5.0 + 2 * (seed % 9)},
                                    .upper = {20, 20}}));
    const Vector cost = Uniform(2, -5, 1, random);
    double least = 0;
    for (int y = 0; y <= 3; ++y) {
      for (int x = 0; 4 * x + 2 * y <= 5 + 2 * (seed % 9); ++x)
        least = std::min(least, cost[0] * x + cost[1] * y);
    }
    EXPECT_NEAR(set->NewSearcher()(cost, kInfinity).bound, least, 1e-12);
  }
}

TEST(LinearProgram, ANumberThatClpCannotTakeFailsTheSolve) {
  for (const double bad : {1e25, 1e300, kInfinity, std::nan("")}) {
    for (int place = 0; place < 3; ++place) {
      LinearProgram program;
      program.AddRow({place == 0 ? bad : 1, kInfinity});
      const std::vector<SparseRows::Entry> entries{{0, place == 1 ? bad : 1}};
      program.AddColumn(place == 2 ? bad : 1, {0, kInfinity}, entries);
      EXPECT_EQ(program.Solve(LinearProgram::Method::kDual),
                LinearProgram::Status::kFailed);
    }
  }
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

}  // namespace
}  // namespace saddle::testing
