// What the conformance suite cannot reach: refusals, approximate oracles,
// users' oracles, symmetric equilibria, and sets too large to list.
#include <cmath>
#include <map>

#include "core/counting/flow_chain.h"
#include "core/counting/sampling.h"
#include "core/counting/tree_sampler.h"
#include "core/graphs/arcs.h"
#include "core/submodular/objectives.h"
#include "saddle/learner.h"
#include "saddle/operations.h"
#include "tests/support/assertions.h"
#include "tests/support/brute_force.h"

namespace saddle::testing {
namespace {

Set Make(const char* family, const SetSpec& spec) {
  return Must(MakeSet(family, spec));
}

Graph CompleteBipartite(int side) {
  Graph graph{.num_vertices = 2 * side};
  for (int e = 0; e < side * side; ++e) {
    graph.tails.push_back(e / side);
    graph.heads.push_back(side + e % side);
  }
  return graph;
}

TEST(Refusals, AnEmptyOrUnboundedSetSaysWhy) {
  const Graph star{4, {0, 0, 0}, {1, 2, 3}};
  const Graph triangle{3, {0, 1, 2}, {1, 2, 0}};
  const Graph chain{3, {0, 1}, {1, 2}, true};
  const auto refused = [](const char* family, const SetSpec& spec,
                          const char* words) {
    return Fails(MakeSet(family, spec).status(), words);
  };
  EXPECT_TRUE(
      refused("perfect_matching", {.graph = star}, "no perfect matching"));
  EXPECT_TRUE(refused("perfect_matching", {.graph = triangle}, "odd"));
  EXPECT_TRUE(refused("degree_subgraph",
                      {.graph = star, .degrees = {1, 1, 1, 0}}, "no subgraph"));
  EXPECT_TRUE(refused("degree_subgraph",
                      {.graph = triangle, .degrees = {1, 1, 0}}, "bipartite"));
  EXPECT_TRUE(refused("cycle_cover", {.graph = chain}, "no cycle cover"));
  EXPECT_TRUE(refused("circulation", {.graph = triangle}, "graph.directed"));
  EXPECT_TRUE(refused("path", {.graph = chain, .source = 2}, "no path"));
  EXPECT_TRUE(refused("cut", {.graph = chain}, "must differ"));
  EXPECT_TRUE(refused("partition_matroid", {.blocks = {0, 1}, .picks = {1, 2}},
                      "picks[1] is 2"));
  EXPECT_TRUE(refused("coverage", {.covers = {{3}}, .item_weights = {1}},
                      "covers[0].items[0] is 3"));
  EXPECT_TRUE(refused("polytope",
                      {.a_ub = Matrix::Dense(1, 2, {1, -1}), .b_ub = {1}},
                      "unbounded"));
  EXPECT_TRUE(refused("polytope",
                      {.a_ub = Matrix::Dense(1, 2, {1, 1}), .b_ub = {-1}},
                      "empty"));
}

TEST(Refusals, NegativeCostsAreNpHardOnlyWhereTheyCanOccur) {
  // Edge 2 can be crossed both ways.
  const Set routes = Make(
      "path", {.graph = {4, {0, 0, 1, 1, 2}, {1, 2, 2, 3, 3}}, .target = 3});
  const Set two = Make("k_set", {.n = 3, .k = 2});
  const auto first_row = [](const Vector& entries) {
    return Matrix::Sparse(5, 3, {0, 0, 0}, {0, 1, 2}, entries);
  };
  EXPECT_TRUE(Fails(
      Solve({Make("simplex", {.n = 5}), routes, Matrix::Identity()}).status(),
      "NP-hard"));
  // Any two entries of the first row add up to 0 or more.
  EXPECT_TRUE(Solve({routes, two, first_row({-1, 1, 2})}).ok());
  EXPECT_TRUE(Fails(Solve({routes, two, first_row({-1, 0.5, 2})}).status(),
                    "row: element 0"));
  // An undirected graph with one route has no cycle that matters.
  const Set forced =
      Make("path", {.graph = {4, {1, 1, 3}, {0, 2, 1}}, .target = 2});
  EXPECT_NEAR(Must(Solve({two, forced, Matrix::Identity()})).upper_bound, 1,
              1e-5);
  EXPECT_TRUE(Fails(
      Solve({routes, two, first_row({1, 1, 1})}, {.engine = "mwu"}).status(),
      "use one of auto, omd-euclidean, omd-entropy, mirror-prox, exact."));
}

TEST(Counting, MatchingsAreExactWhileSmallAndSampledBeyond) {
  const ProductMarginals exact = Must(Marginals(
      Make("perfect_matching", {.graph = CompleteBipartite(13)}), Vector(169)));
  EXPECT_NEAR(exact.log_partition.value_or(0), std::lgamma(14), 1e-11);
  const Set large = Make("perfect_matching", {.graph = CompleteBipartite(130)});
  const ProductMarginals sampled = Must(
      Marginals(large, Vector(130 * 130), {.oracle_samples = 4, .seed = 1}));
  EXPECT_FALSE(sampled.log_partition);
  EXPECT_EQ(Sum(In(sampled.marginals).first(130)), 1);
}

TEST(Counting, ARegularMatroidIsUniform) {
  // The reduced incidence matrix of K4, whose 16 bases are its spanning trees.
  const Set set = Make(
      "linear_matroid",
      {.matrix = Matrix::Dense(
           3, 6, {1, 1, 1, 0, 0, 0, -1, 0, 0, 1, 1, 0, 0, -1, 0, -1, 0, 1})});
  EXPECT_NEAR(Must(Marginals(set, Vector(6))).log_partition.value_or(0),
              std::log(16), 1e-12);
}

TEST(Counting, TheFlowChainHasTheRightLaw) {
  for (int seed = 0; seed < 4; ++seed) {
    const Small small = SmallSet("circulation", seed, 9);
    std::mt19937 random(seed);
    const Vector logs = Uniform(small.size, -1.5, 1.5, random);
    const Arcs arcs = AsListed(small.spec.graph);
    const auto chain = WithSampledMarginals(
        NewFlowChain(arcs, std::vector<int>(arcs.num_vertices)), 30'000);
    Random draws(seed);
    Vector marginals(small.size);
    EXPECT_FALSE(chain->Marginals(logs, draws, marginals));
    EXPECT_EQ(chain->accuracy(), Counter::Accuracy::kMarkovChain);
    EXPECT_LE(Distance(marginals, small.listed.Marginals(logs)), 0.03);
  }
}

TEST(Counting, TheTreeChainHasTheRightLaw) {
  const Graph graph = Grid(3, 3);
  const BlockGraph blocks(graph);
  TreeSampler sampler(blocks);
  std::mt19937 random(1);
  Vector logs = Uniform(12, -1.5, 1.5, random);
  logs[3] = logs[7] = 900;
  sampler.SetWeights(logs);
  Random draws(1);
  Vector mean(12);
  Vector tree(12);
  for (int i = 0; i < 20'000; ++i) {
    sampler.Walk(draws, tree);
    Axpy(1.0 / 20'000, tree, mean);
  }
  EXPECT_LE(
      Distance(mean,
               ListVertices("spanning_tree", {.graph = graph}).Marginals(logs)),
      0.03);
}

TEST(Playing, ALargePointIsRoundedWithASmallKnownError) {
  const Set trees = Make("spanning_tree", {.graph = Grid(18, 18)});
  std::mt19937 random(1);
  const Vector point =
      Must(Marginals(trees, Uniform(NumElements(trees), -2, 2, random)))
          .marginals;
  const Samples samples = Must(Sample(trees, {point}, 1500, 1));
  EXPECT_LE(samples.marginal_error, 1e-3);
  Vector mean(point.size());
  for (const PureStrategy& tree : samples.strategies) {
    ASSERT_EQ(tree.elements.size(), 18 * 18 - 1);
    Axpy(1.0 / 1500, ToVector(tree, Size(point)), mean);
  }
  EXPECT_LE(Distance(mean, point), 2.5 / std::sqrt(1500));
}

TEST(Oracles, AgreeWithTheFamiliesThatTheyDescribe) {
  const Small forest = SmallSet("spanning_tree", 2, 8);
  const auto rank = [&](std::span<const int> elements) {
    Vector members(forest.size);
    for (const int e : elements) members[e] = 1;
    return forest.listed.Most(members);
  };
  const Set by_rank = Must(MakePolymatroid(forest.size, rank));
  const Set by_independence = Must(MakeMatroid(forest.size, [&](auto elements) {
    return rank(elements) == Size(elements);
  }));
  std::mt19937 random(1);
  for (int trial = 0; trial < 10; ++trial) {
    const Vector y = Uniform(forest.size, -1, 2, random);
    const Vector expected = Must(Project(forest.set, y, MirrorMap::kEuclidean));
    for (const Set& set : {by_rank, by_independence}) {
      for (const BaseAlgorithm algorithm :
           {BaseAlgorithm::kIncFix, BaseAlgorithm::kDecomposition}) {
        EXPECT_LE(Distance(Must(MinimizeOverBases(set, EuclideanDistance(y),
                                                  algorithm)),
                           expected),
                  1e-9);
      }
    }
  }
  EXPECT_TRUE(
      Fails(MakePolymatroid(3, [](auto s) { return 1.0 * s.size() * s.size(); })
                .status(),
            "submodular"));
}

TEST(OnlineLearner, ALossThatWouldOverflowIsRolledBack) {
  const Set routes =
      Make("path", {.graph = {2, {0, 0}, {1, 1}, true}, .target = 1});
  const auto learner = Must(Learner::Create(routes, {.step_size = 1}));
  Must(learner->Observe(Vector{std::log(3), 0}));
  EXPECT_TRUE(absl::IsOutOfRange(learner->Observe(Vector{1e50, 0})));
  Must(learner->Observe(Vector{std::log(3), 0}));
  EXPECT_EQ(learner->rounds(), 2);
  EXPECT_NEAR(learner->state().iterate[0], 0.1, 1e-12);
}

TEST(Symmetric, ExistsExactlyWhenEveryBlockIsUniformlyDense) {
  // The first graph is two triangles that share a vertex. The second is a
  // square with three parallel copies of one edge.
  const Set bowtie = Make(
      "spanning_tree", {.graph = {5, {0, 1, 2, 2, 3, 4}, {1, 2, 0, 3, 4, 2}}});
  const SymmetricEquilibrium even =
      Must(FindSymmetricEquilibrium({bowtie, bowtie, Matrix::Identity()}));
  EXPECT_TRUE(even.exists && even.unique);
  EXPECT_NEAR(even.value, 6 * 4.0 / 9, 1e-12);
  const Set lopsided = Make(
      "spanning_tree", {.graph = {4, {0, 1, 2, 3, 0, 0}, {1, 2, 3, 0, 1, 1}}});
  const SymmetricEquilibrium uneven =
      Must(FindSymmetricEquilibrium({lopsided, lopsided, Matrix::Identity()}));
  EXPECT_FALSE(uneven.exists);
  EXPECT_NE(uneven.reason.find("connected elements"), std::string::npos);
}

TEST(Symmetric, AgreesWithEnumerationOnAnySymmetricLoss) {
  std::map<std::pair<bool, bool>, int> seen;
  for (int seed = 0; seed < 60; ++seed) {
    SCOPED_TRACE(seed);
    SmallGame game{SmallSet(
        seed % 2 == 0 ? "spanning_tree" : "transversal_matroid", seed, 5)};
    game.column = game.row;
    const int n = game.row.size;
    game.row_linear = game.column_linear = Vector(n);
    game.loss.resize(size_t{1} * n * n);
    // A sum of a few signed squares, which is singular when they are too few.
    std::mt19937 random(seed);
    for (int term = 0; term <= seed % 6; ++term) {
      const Vector z = Uniform(n, -1, 1, random);
      for (int e = 0; e < n * n; ++e)
        game.loss[e] += (term % 3 == 2 ? -1 : 1) * z[e / n] * z[e % n];
    }
    const SymmetricEquilibrium found =
        Must(FindSymmetricEquilibrium(game.ToGame()));
    ++seen[{found.exists, found.unique}];
    // The least spread of the bases' costs is the value of a game over pairs of
    // bases.
    const auto& bases = game.row.listed.vertices;
    const int count = Size(bases);
    Vector spreads;
    for (const Vector& x : bases) {
      const Vector cost = game.RowCost(x);
      for (int pair = 0; pair < count * count; ++pair)
        spreads.push_back(Inner(cost, bases[pair / count]) -
                          Inner(cost, bases[pair % count]));
    }
    const Result least = Must(Solve(
        {Make("simplex", {.n = count}), Make("simplex", {.n = count * count}),
         Matrix::Dense(count, count * count, spreads)},
        {.engine = "exact", .gap = 1e-10}));
    EXPECT_EQ(found.exists, least.upper_bound < 1e-8);
    if (!found.exists) continue;
    EXPECT_LE(game.row.listed.Violation(found.point), 1e-9);
    EXPECT_NEAR(game.Most(found.point), found.value, 1e-8);
    EXPECT_NEAR(game.Least(found.point), found.value, 1e-8);
  }
  EXPECT_EQ(seen.size(), 3);
}

TEST(Symmetric, RefusesAGameThatIsNot) {
  const Set pair = Make("simplex", {.n = 2});
  EXPECT_TRUE(Fails(
      FindSymmetricEquilibrium({pair, pair, Matrix::Dense(2, 2, {0, 1, 2, 0})})
          .status(),
      "not symmetric"));
  EXPECT_TRUE(Fails(
      FindSymmetricEquilibrium({pair, pair, Matrix::Dense(2, 2, {0, 1, -1, 0})})
          .status(),
      "give both players the row player's strategy"));
  EXPECT_TRUE(
      Fails(SymmetricLoss(pair, Vector{0.3, 0.3}).status(), "not in the set"));
  EXPECT_TRUE(
      Fails(SymmetricLoss(pair, Vector{0, 1}).status(), "point[0] is 0"));
}

}  // namespace
}  // namespace saddle::testing
