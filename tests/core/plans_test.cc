// Draws from large points, and projections that start from the one before.
#include <cmath>

#include "core/graphs/disjoint_sets.h"
#include "core/submodular/polymatroid.h"
#include "saddle/operations.h"
#include "tests/support/assertions.h"
#include "tests/support/brute_force.h"

namespace saddle::testing {
namespace {

// A grid with some chords, a loop, a bridge and a second component.
Graph Town(int side, std::mt19937& random) {
  Graph graph = Grid(side, side);
  const int n = graph.num_vertices;
  for (int i = 0; i < side; ++i) {
    graph.tails.push_back(static_cast<int>(random() % n));
    graph.heads.push_back(static_cast<int>(random() % n));
  }
  graph.num_vertices += 3;
  graph.tails.insert(graph.tails.end(), {0, 0, n + 1, n + 1});
  graph.heads.insert(graph.heads.end(), {0, n, n + 2, n + 2});
  return graph;
}

TEST(TreeProjection, IsTheSameFromAnyEarlierOne) {
  for (int seed = 0; seed < 6; ++seed) {
    std::mt19937 random(seed);
    const Set trees =
        Must(MakeSet("spanning_tree", {.graph = Town(9, random)}));
    const int m = trees->size();
    Vector ease = Uniform(m, 0, seed % 2 == 0 ? 0 : 4, random);
    for (double& value : ease) value = std::pow(10, value);
    const WeightedProjector project =
        trees->polymatroid()->NewWeightedProjector(ease);
    Vector target = Uniform(m, -1, 2, random);
    Vector x(m);
    Vector gradient(m);
    Vector cheapest(m);
    for (int round = 0; round < 40; ++round) {
      Axpy(std::pow(10, -static_cast<int>(random() % 4)),
           Uniform(m, -1, 1, random), target);
      if (round % 13 == 12)
        std::ranges::transform(target, target.begin(),
                               [](double t) { return std::round(t); });
      project(target, x);
      // It is in the set, and no tree improves on it to first order.
      Must(CheckMembership(trees, x));
      for (int e = 0; e < m; ++e) gradient[e] = (x[e] - target[e]) / ease[e];
      trees->NewResponder()(gradient, cheapest);
      ASSERT_LE(Inner(gradient, x) - Inner(gradient, cheapest), 1e-10)
          << seed << " " << round;
    }
  }
}

TEST(TreeDraws, AreTreesWithTheRightFrequencies) {
  std::mt19937 random(2);
  const Graph graph = Town(20, random);
  const Set trees = Must(MakeSet("spanning_tree", {.graph = graph}));
  const int m = trees->size();
  // The spreads give points that range from few tight constraints to many.
  for (const double spread : {0.0, 0.3, 1.0}) {
    const Vector x = Must(Project(trees, Uniform(m, -spread, spread, random),
                                  MirrorMap::kEuclidean));
    constexpr int kDraws = 400;
    const Samples samples = Must(Sample(trees, {x}, kDraws, 1));
    EXPECT_LE(samples.marginal_error, 1e-10);
    Vector counts(m);
    for (const PureStrategy& draw : samples.strategies) {
      ASSERT_EQ(Size(draw.elements), graph.num_vertices - 2);
      DisjointSets parts;
      parts.Reset(graph.num_vertices);
      for (const int e : draw.elements) {
        ASSERT_TRUE(parts.Join(graph.tails[e], graph.heads[e]));
        ++counts[e];
      }
    }
    double squares = 0;
    int fractional = 0;
    for (int e = 0; e < m; ++e) {
      const double variance = kDraws * x[e] * (1 - x[e]);
      EXPECT_NEAR(counts[e], kDraws * x[e],
                  5 * std::sqrt(variance) + (variance > 0 ? 2 : 0));
      if (variance < 10) continue;
      squares += std::pow(counts[e] - kDraws * x[e], 2) / variance;
      ++fractional;
    }
    EXPECT_NEAR(squares / fractional, 1, 0.3);
  }
}

class Checkpoints : public ::testing::Test {
 protected:
  static Graph OneWay() {
    Graph graph = Grid(20, 20);
    graph.directed = true;
    return graph;
  }

  Samples Draw(const Vector& chances, int k, int count) {
    const Set picks = Must(MakeSet("k_set", {.n = Size(chances), .k = k}));
    return Must(
        Must(Sampler::Create(picks, {chances}, routes_))->Draw(count, 1));
  }

  // Returns the diagonal of the grid that edge e leaves. The edges that leave
  // one diagonal form a cut.
  int CutOf(int e) const { return graph_.tails[e] % 20 + graph_.tails[e] / 20; }

  Graph graph_ = OneWay();
  Set routes_ = Must(MakeSet("path", {.graph = graph_, .target = 399}));
};

TEST_F(Checkpoints, StandOnOneCutAtATime) {
  // The first and last cuts have two edges, and the second has four.
  Vector chances(graph_.tails.size());
  for (int e = 0; e < Size(chances); ++e) {
    const int cut = CutOf(e);
    chances[e] = cut == 0 ? 0.5 : cut == 1 ? 0.1 : cut == 37 ? 0.3 : 0;
  }
  const Samples samples = Draw(chances, 2, 200);
  EXPECT_LE(samples.marginal_error, 1e-12);
  for (const PureStrategy& plan : samples.strategies) {
    ASSERT_EQ(Size(plan.elements), 2);
    EXPECT_EQ(CutOf(plan.elements[0]), CutOf(plan.elements[1]));
  }
}

TEST_F(Checkpoints, KeepAnyMarginals) {
  const int m = Size(graph_.tails);
  for (int seed = 0; seed < 20; ++seed) {
    std::mt19937 random(seed);
    const int k = 2 + static_cast<int>(random() % (seed % 2 == 0 ? 5 : m - 2));
    const Vector chances =
        Must(Project(Must(MakeSet("k_set", {.n = m, .k = k})),
                     Uniform(m, 0, seed, random), MirrorMap::kEuclidean));
    const Samples samples = Draw(chances, k, 20);
    EXPECT_LE(samples.marginal_error, 1e-10) << seed;
    for (const PureStrategy& plan : samples.strategies)
      EXPECT_EQ(Size(plan.elements), k);
  }
}

}  // namespace

}  // namespace saddle::testing
