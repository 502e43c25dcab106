// Limits on marginals, for every family that has a description.
#include "core/capabilities/description.h"
#include "core/capabilities/strategy_set.h"
#include "saddle/operations.h"
#include "tests/support/assertions.h"
#include "tests/support/brute_force.h"

namespace saddle::testing {
namespace {

// Returns limits that the average of the pure strategies meets with little to
// spare.
Constraints AroundTheAverage(const Small& small, int rows,
                             std::mt19937& random) {
  const Vector middle = small.listed.Marginals(Vector(small.size));
  Constraints limits{
      .a_ub = Matrix::Dense(rows, small.size,
                            Uniform(rows * small.size, 0, 1, random))};
  for (const double amount : middle) {
    limits.upper.push_back(amount + (random() % 2 == 0 ? 0.1 : 1e3));
    if (!small.set->traits().needs_nonnegative_costs)
      limits.lower.push_back(amount - (random() % 2 == 0 ? 0.1 : 1e3));
  }
  limits.b_ub.assign(rows, 0.02);
  for (int i = 0; i < rows * small.size; ++i)
    limits.b_ub[i / small.size] +=
        limits.a_ub.values[i] * middle[i % small.size];
  return limits;
}

// Returns the same game, with the row player's set as a `polytope` whose
// coordinates are weights on the listed pure strategies.
Game OverTheListing(const SmallGame& game, const Constraints& limits) {
  const std::vector<Vector>& vertices = game.row.listed.vertices;
  const int n = game.row.size;
  Vector a;
  Vector b;
  const auto add = [&](const Vector& row, double bound) {
    for (const Vector& vertex : vertices) a.push_back(Inner(row, vertex));
    b.push_back(bound);
  };
  for (int e = 0; e < n; ++e) {
    Vector unit(n);
    unit[e] = 1;
    add(unit, limits.upper[e]);
    unit[e] = -1;
    if (!limits.lower.empty()) add(unit, -limits.lower[e]);
  }
  for (int i = 0; i < Size(limits.b_ub); ++i) {
    const In row = In(limits.a_ub.values).subspan(size_t{1} * i * n, n);
    add({row.begin(), row.end()}, limits.b_ub[i]);
  }
  Vector payoffs;
  for (const Vector& x : vertices) {
    for (const Vector& y : game.column.listed.vertices)
      payoffs.push_back(Inner(x, game.RowCost(y)) +
                        Inner(game.column_linear, y));
  }
  const int count = Size(vertices);
  const int columns = Size(game.column.listed.vertices);
  return {Must(MakeSet("polytope",
                       {.a_ub = Matrix::Dense(Size(b), count, a),
                        .b_ub = b,
                        .a_eq = Matrix::Dense(1, count, Vector(count, 1)),
                        .b_eq = {1}})),
          Must(MakeSet("simplex", {.n = columns})),
          Matrix::Dense(count, columns, payoffs)};
}

class ConstrainedFamily : public ::testing::TestWithParam<std::string> {};

TEST_P(ConstrainedFamily, HasTheListedValueAndWholePlans) {
  for (int seed = 0; seed < 6; ++seed) {
    SCOPED_TRACE(seed);
    const SmallGame small = RandomGame(GetParam(), "k_set", seed);
    std::mt19937 random(seed);
    const Constraints limits =
        AroundTheAverage(small.row, 1 + seed % 2, random);
    const absl::StatusOr<Set> limited = Constrain(small.row.set, limits);
    if (!small.row.set->Describe()) {
      EXPECT_TRUE(Fails(limited.status(), "compact description"));
      continue;
    }
    Game game = small.ToGame();
    game.row = Must(limited);
    const Result listed = Must(Solve(OverTheListing(small, limits)));
    for (const char* engine : {"auto", "exact"}) {
      const Result result = Must(Solve(game, {.engine = engine}));
      EXPECT_EQ(result.outcome, Outcome::kConverged);
      EXPECT_NEAR(result.lower_bound, listed.upper_bound,
                  1e-5 * (1 + std::abs(listed.upper_bound)));
      const Samples plans = Must(Sample(game.row, result.row, 5, seed));
      EXPECT_LT(plans.marginal_error, 1e-6);
      for (const PureStrategy& plan : plans.strategies)
        EXPECT_TRUE(small.row.listed.Has(ToVector(plan, small.row.size)));
    }
  }
}

INSTANTIATE_TEST_SUITE_P(All, ConstrainedFamily,
                         ::testing::ValuesIn(FamilyNames()), TestName);

TEST(Constrain, SaysWhyLimitsAreImpossible) {
  const Set two = Must(MakeSet("k_set", {.n = 3, .k = 2}));
  EXPECT_TRUE(Fails(Constrain(two, {.lower = {1, 1, 0.5}}).status(),
                    "constraints.lower adds up to 2.5"));
  EXPECT_TRUE(Fails(Constrain(two, {.upper = {1, 0, 0.5}}).status(),
                    "upper adds up to 1.5"));
  EXPECT_TRUE(Fails(
      Constrain(two, {.lower = {0.6, 0, 0}, .upper = {0.5, 1, 1}}).status(),
      "lower[0]"));
  EXPECT_TRUE(Fails(
      Constrain(two, {.a_ub = Matrix::Dense(1, 3, {1, 2, 3}), .b_ub = {2}})
          .status(),
      "needs 3"));
  EXPECT_TRUE(
      Fails(Constrain(two, {.a_ub = Matrix::Dense(2, 3, {1, 0, 0, 0, 1, 0}),
                            .b_ub = {0.4, 0.4}})
                .status(),
            "no mixed strategy"));
}

}  // namespace
}  // namespace saddle::testing
