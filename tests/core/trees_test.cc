// Decision trees: their Newton system, their locks, and trees too large to
// list.
#include <cmath>

#include "core/game/survey.h"
#include "core/trees/tree_system.h"
#include "saddle/operations.h"
#include "tests/support/assertions.h"
#include "tests/support/games.h"

namespace saddle::testing {
namespace {

// The solution must keep each decision's sum. Its residual must be the same for
// all of a decision's moves, once later decisions are counted in.
TEST(TreeSystem, SolvesItsEquations) {
  for (const int sets : {1, 2, 7, 40, 300}) {
    SCOPED_TRACE(sets);
    const auto problem = Must(Problem::Create(RandomTrees(sets, sets)));
    Survey survey(*problem);
    const TreeFronts& fronts = *survey.tree_fronts();
    std::mt19937 random(sets);
    Vector diagonal = Uniform(fronts.num_variables(), -3, 3, random);
    for (double& entry : diagonal) entry = std::pow(10, entry);
    const Vector wanted = Uniform(fronts.num_variables(), -1, 1, random);
    Vector change = wanted;
    TreeSystem system(fronts);
    system.Factor(diagonal);
    system.Solve(change);
    const std::array<int, 2> offsets{0, fronts.trees[0]->num_moves()};
    for (const int p : {0, 1}) {
      const DecisionTree& tree = *fronts.trees[p];
      Vector opposing(problem->size(1 - p));
      fronts.trees[1 - p]->Lift(In(change).subspan(offsets[1 - p]), opposing);
      Vector coupling(problem->size(p));
      problem->Coupling(p, opposing, coupling);
      Vector left(tree.num_moves());
      tree.Gather(coupling, left);
      const In own = In(change).subspan(offsets[p], left.size());
      EXPECT_EQ(own[0], 0);
      for (int m = 0; m < tree.num_moves(); ++m)
        left[m] += diagonal[offsets[p] + m] * own[m] - wanted[offsets[p] + m];
      for (int d = tree.num_decisions() - 1; d >= 0; --d) {
        EXPECT_NEAR(Sum(tree.Moves(d, own)), own[tree.parents[d]], 1e-9);
        const Interval range = RangeOf(tree.Moves(d, In(left)));
        EXPECT_NEAR(range.low, range.high, 1e-7);
        left[tree.parents[d]] += range.low;
      }
    }
  }
}

TEST(TreeBarrier, AgreesWithTheSimplexMethodAndLeavesExactZeros) {
  for (int seed = 0; seed < 12; ++seed) {
    const Game game = RandomTrees(100, seed);
    const Result barrier = Must(Solve(game, {.engine = "tree-barrier"}));
    const Result simplex = Must(Solve(game, {.engine = "exact"}));

    EXPECT_EQ(barrier.outcome, Outcome::kConverged);
    EXPECT_LE(barrier.lower_bound, simplex.upper_bound + 1e-10);
    EXPECT_GE(barrier.upper_bound, simplex.lower_bound - 1e-10);
    EXPECT_GT(std::ranges::count(barrier.row.marginals, 0), 30);
  }
}

// Locks about a third of the sets, some of them to one action. Returns the same
// locks as limits on the marginals.
Constraints LockSome(SetSpec& spec, int size, std::mt19937& random) {
  Constraints limits{.a_ub = Matrix::Dense(0, size, {})};
  for (int i = 0, first = 1; i < Size(spec.sizes); first += spec.sizes[i++]) {
    if (i > 0 && random() % 3 != 0) continue;
    // The chances are in quarters, which add up exactly. The limits are
    // equations, and so leave no room for rounding.
    Vector chances(spec.sizes[i]);
    for (int quarter = 0; quarter < 4; ++quarter)
      chances[random() % chances.size()] += 0.25;
    spec.locked_sets.push_back(i);
    for (int a = 0; a < spec.sizes[i]; ++a) {
      spec.locked_chances.push_back(chances[a]);
      Vector row(size);
      row[first + a] = 1;
      row[spec.parents[i]] = -chances[a];
      limits.a_ub.values.insert(limits.a_ub.values.end(), row.begin(),
                                row.end());
      limits.b_ub.resize(++limits.a_ub.rows);
    }
  }
  return limits;
}

TEST(Locks, AreTheSameAsLimitsOnTheMarginalsUnderEveryEngine) {
  for (int seed = 0; seed < 12; ++seed) {
    SCOPED_TRACE(seed);
    std::mt19937 random(seed);
    const SmallGame small = RandomGame("sequence_form", "sequence_form", seed);
    SetSpec spec = small.row.spec;
    Game limited = small.ToGame();
    limited.row =
        Must(Constrain(limited.row, LockSome(spec, small.row.size, random)));
    const double value = Must(Solve(limited)).upper_bound;
    Game locked = small.ToGame();
    locked.row = Must(MakeSet("sequence_form", spec));
    for (const char* engine : {"auto", "tree-barrier", "newton", "mwu",
                               "optimistic-mwu", "cfr", "cfr-predictive"}) {
      SCOPED_TRACE(engine);
      const Result result =
          Must(Solve(locked, {.engine = engine, .gap = 0.05}));
      EXPECT_EQ(result.outcome, Outcome::kConverged);
      EXPECT_LE(result.lower_bound, value + 1e-8);
      EXPECT_GE(result.upper_bound, value - 1e-8);
      Must(CheckMembership(limited.row, result.row.marginals));
      // Its plans make the locked choices at random too.
      const Samples samples = Must(Sample(locked.row, result.row, 5, seed));
      EXPECT_LE(samples.marginal_error, 1e-9);
      for (const PureStrategy& plan : samples.strategies)
        EXPECT_TRUE(small.row.listed.Has(ToVector(plan, small.row.size)));
    }
  }
}

TEST(SequenceForm, SaysWhatIsWrong) {
  const auto refusal = [](const SetSpec& spec) {
    return MakeSet("sequence_form", spec).status();
  };
  EXPECT_TRUE(
      Fails(refusal({.parents = {0, 3}, .sizes = {2, 2}}), "parents[1] is 3"));
  EXPECT_TRUE(Fails(refusal({.parents = {0}, .sizes = {0}}), "sizes[0] is 0"));
  EXPECT_TRUE(Fails(refusal({.parents = {0}, .sizes = {INT32_MAX}}), "limit"));
  EXPECT_TRUE(Fails(refusal({.parents = {0}}), "sizes"));
  const auto lock = [&](const std::vector<int>& sets, const Vector& chances) {
    return refusal({.parents = {0},
                    .sizes = {2},
                    .locked_sets = sets,
                    .locked_chances = chances});
  };
  EXPECT_TRUE(Fails(lock({1}, {1, 0}), "locked_sets"));
  EXPECT_TRUE(Fails(lock({0}, {1}), "locked_chances"));
  EXPECT_TRUE(Fails(lock({0}, {2, -1}), "locked_chances"));
  EXPECT_TRUE(Fails(lock({0}, {0.5, 0.6}), "add up to 1.1"));
  EXPECT_TRUE(Fails(lock({0, 0}, {1, 0, 1, 0}), "twice"));
  const Set locked =
      Must(MakeSet("sequence_form", {.parents = {0},
                                     .sizes = {2},
                                     .locked_sets = {0},
                                     .locked_chances = {0.25, 0.75}}));
  EXPECT_TRUE(Fails(CheckMembership(locked, Vector{1, 0.5, 0.5}),
                    "its lock gives it 0.25"));
}

}  // namespace

}  // namespace saddle::testing
