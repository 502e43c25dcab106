// Small games whose numbers differ in size, with values worked out by hand.
#include "saddle/operations.h"
#include "saddle/solver.h"
#include "tests/support/assertions.h"
#include "tests/support/brute_force.h"

namespace saddle::testing {
namespace {

Set AnyOneOf(int n) { return Must(MakeSet("simplex", {.n = n})); }

// The limits leave one cover, of edges 2, 3 and 5.
TEST(Scales, ATraceInAVertexDoesNotMoveABound) {
  const Set covers = Must(
      MakeSet("cycle_cover",
              {.graph = {3, {0, 1, 0, 1, 0, 2}, {2, 1, 0, 2, 2, 1}, true}}));
  const Result result = Must(Solve(
      {.row =
           Must(Constrain(covers, {.upper = {0.125, 0.125, 1, 1, 0.125, 1}})),
       .column = AnyOneOf(2),
       .loss = Matrix::Dense(6, 2,
                             {1e-5, -1e-5, -1e-5, -1e-5, 0, 0, -1e-5, 1e-5, 3e4,
                              3e4, 1e-5, -1e-5}),
       .row_linear = Vector(6, 1e-5),
       .row_maximizes = true},
      {.select = "leximin"}));
  EXPECT_NEAR(result.lower_bound, 3e-5, 1e-15);
  EXPECT_NEAR(result.upper_bound, 3e-5, 1e-15);
}

// The first column costs x0 + x1, so the best point is 0.
TEST(Scales, ASmallPolytopeThatClpGetsWrongIsStillSolved) {
  const Set cone = Must(MakeSet(
      "polytope", {.a_ub = Matrix::Dense(2, 3, {1e5, -3e4, 6e8, 1, 1, 1}),
                   .b_ub = {0, 1}}));
  const Result result = Must(
      Solve({cone, AnyOneOf(4),
             Matrix::Dense(3, 4, {1, 0, -1, 0, 1, -1, 1, -1, 0, -1, -1, -1})}));
  EXPECT_NEAR(result.lower_bound, 0, 1e-12);
  EXPECT_NEAR(result.upper_bound, 0, 1e-12);
}

TEST(Scales, APointNearZeroIsAMixtureOfLargeAmounts) {
  const Set set = Must(MakeSet("permutahedron", {.weights = {-1, -2, 3}}));
  Vector mean(3);
  for (const PureStrategy& plan : Must(Decompose(set, Vector(3)))) {
    for (int k = 0; k < Size(plan.elements); ++k)
      mean[plan.elements[k]] += plan.probability * plan.amounts[k];
  }
  EXPECT_LE(Distance(mean, Vector(3)), 1e-12);
}

// No walk from the base can be at vertex 0 in the first step.
TEST(Scales, AHugeCostOutOfReachHidesNoSmallOneOfAWalk) {
  const Set walks = Must(MakeSet("walks", {.graph = {2, {0}, {1}},
                                           .guards = 1,
                                           .steps = 3,
                                           .attack_steps = 1,
                                           .bases = {1}}));
  const Vector costs{1e10, 0, 1e-5, 3e-5, 0, 0, 0, 0, 0, 0, 0, 0};
  const Result result =
      Must(Solve({walks, AnyOneOf(1), Matrix::Dense(12, 1, costs)}));
  EXPECT_NEAR(result.lower_bound, 1e-5, 1e-15);
  EXPECT_NEAR(result.upper_bound, 1e-5, 1e-15);
}

// The product is (1, -1), so the row player's one edge costs at least 0.
TEST(Scales, FactorsThatCancelMakeNoNegativeCost) {
  const Set cut = Must(MakeSet("cut", {.graph = {2, {0}, {1}}, .target = 1}));
  const Set two =
      Must(MakeSet("cut", {.graph = {2, {0, 0}, {1, 1}}, .target = 1}));
  const Result result =
      Must(Solve({.row = cut,
                  .column = two,
                  .loss = Matrix::Product({Matrix::Dense(1, 2, {1, -1}),
                                           Matrix::Dense(2, 2, {9, 8, 8, 9})}),
                  .row_linear = {1},
                  .column_linear = {-1, 0}}));
  EXPECT_NEAR(result.upper_bound, 0, 1e-12);
}

}  // namespace
}  // namespace saddle::testing
