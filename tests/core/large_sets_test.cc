// The paths that only sets too large to enumerate take, against closed forms,
// dense linear algebra and optimality conditions.
#include <algorithm>
#include <cmath>
#include <numeric>

#include "core/base/sorter.h"
#include "core/families/registry.h"
#include "core/submodular/objectives.h"
#include "core/submodular/polymatroid.h"
#include "tests/support/assertions.h"
#include "tests/support/brute_force.h"

namespace saddle::testing {
namespace {

Set Trees(const Graph& graph) {
  return Must(MakeSet("spanning_tree", {.graph = graph}));
}

// Kirchhoff's theorem by Gauss-Jordan inversion, for a connected graph.
Vector MarginalsByInversion(const Graph& graph, const Vector& logs,
                            double& log_partition) {
  const int n = graph.num_vertices;
  std::vector<Vector> a(n, Vector(n));
  for (size_t e = 0; e < logs.size(); ++e) {
    const int u = graph.tails[e];
    const int v = graph.heads[e];
    a[u][u] += std::exp(logs[e]);
    a[v][v] += std::exp(logs[e]);
    a[u][v] -= std::exp(logs[e]);
    a[v][u] -= std::exp(logs[e]);
  }
  a[0][0] += 1;  // Grounds vertex 0, and leaves the determinant a cofactor.
  log_partition = 0;
  for (int k = 0; k < n; ++k) {
    const double pivot = std::exchange(a[k][k], 1);
    log_partition += std::log(pivot);
    for (double& value : a[k]) value /= pivot;
    for (int i = 0; i < n; ++i) {
      if (i != k) Axpy(-std::exchange(a[i][k], 0), a[k], a[i]);
    }
  }
  Vector marginals(logs.size());
  for (size_t e = 0; e < logs.size(); ++e) {
    const int u = graph.tails[e];
    const int v = graph.heads[e];
    marginals[e] = std::exp(logs[e]) * (a[u][u] + a[v][v] - 2 * a[u][v]);
  }
  return marginals;
}

TEST(TreeMarginals, CompleteGraphFollowsCayley) {
  const int n = 70;
  const Set set = Trees(Complete(n));
  const ProductMarginals answer =
      Must(Marginals(set, Vector(NumElements(set))));
  EXPECT_LE(Distance(answer.marginals, Vector(NumElements(set), 2.0 / n)),
            1e-13);
  EXPECT_NEAR(answer.log_partition.value_or(0), (n - 2) * std::log(n), 1e-10);
}

TEST(TreeMarginals, SupernodesMatchDenseInversionInBothPrecisions) {
  std::mt19937 random(3);
  Graph tangled = Grid(12, 12);
  for (int i = 0; i < 250; ++i) {
    tangled.tails.push_back(static_cast<int>(random() % 144));
    tangled.heads.push_back(static_cast<int>(random() % 144));
  }
  for (Graph graph : {Grid(18, 17), Complete(45), tangled}) {
    Vector logs = Uniform(Size(graph.tails), -2, 2, random);
    double log_partition = 0;
    Vector expected = MarginalsByInversion(graph, logs, log_partition);
    // An edge of negligible weight changes nothing but the precision needed.
    for (const double extra : {-400.0, -5e4, -1e200}) {
      graph.tails.push_back(1);
      graph.heads.push_back(20);
      logs.push_back(extra);
      expected.push_back(0);
      const ProductMarginals answer = Must(Marginals(Trees(graph), logs));
      EXPECT_LE(Distance(answer.marginals, expected), 1e-11) << extra;
      EXPECT_NEAR(answer.log_partition.value_or(0), log_partition, 1e-9)
          << extra;
    }
  }
}

TEST(TreeMarginals, HugeSpreadGivesTheHeaviestTree) {
  const Set set = Trees(Grid(25, 25));
  std::mt19937 random(4);
  Vector logs(NumElements(set));
  for (int e = 0; e < Size(logs); ++e) logs[e] = 45.0 * e;
  std::shuffle(logs.begin(), logs.end(), random);
  Vector costs(logs.size());
  Vector tree(logs.size());
  Scale(-1, logs, costs);
  set->NewResponder()(costs, tree);
  EXPECT_LE(Distance(Must(Marginals(set, logs)).marginals, tree), 1e-12);
}

TEST(TreeMarginals, SingleVertexHasOneEmptyTree) {
  const ProductMarginals answer =
      Must(Marginals(Trees({.num_vertices = 1}), {}));
  EXPECT_TRUE(answer.marginals.empty());
  EXPECT_EQ(answer.log_partition, 0);
}

TEST(SubsetMarginals, MatchSymmetricPolynomials) {
  std::mt19937 random(5);
  const int n = 160;
  for (const int k : {2, 40, 80, 159}) {
    const Vector logs = Uniform(n, -4, 4, random);
    const auto polynomial = [&](int degree, int without) {
      std::vector<long double> sums(degree + 1);
      sums[0] = 1;
      for (int e = 0; e < n; ++e) {
        const double weight = e == without ? 0 : std::exp(logs[e]);
        for (int j = degree; j > 0; --j) sums[j] += sums[j - 1] * weight;
      }
      return sums[degree];
    };
    const ProductMarginals answer =
        Must(Marginals(Must(MakeSet("k_set", {.n = n, .k = k})), logs));
    EXPECT_NEAR(answer.log_partition.value_or(0), std::log(polynomial(k, -1)),
                1e-11);
    for (int e = 0; e < n; e += 9) {
      EXPECT_NEAR(answer.marginals[e],
                  std::exp(logs[e]) * polynomial(k - 1, e) / polynomial(k, -1),
                  1e-13);
    }
  }
}

TEST(SubsetMarginals, EqualWeightsGiveTheBinomial) {
  const int n = 50'000;
  const int k = 12'345;
  const ProductMarginals answer =
      Must(Marginals(Must(MakeSet("k_set", {.n = n, .k = k})), Vector(n)));
  EXPECT_LE(Distance(answer.marginals, Vector(n, 1.0 * k / n)), 1e-13);
  EXPECT_NEAR(answer.log_partition.value_or(0),
              std::lgamma(n + 1) - std::lgamma(k + 1) - std::lgamma(n - k + 1),
              1e-8);
}

TEST(Projection, IncFixAndTheFastWayAgreeOnMediumSets) {
  std::mt19937 random(6);
  for (const Family& family : Families()) {
    SCOPED_TRACE(family.name);
    Random seeds(2);
    const Set set = Must(MakeSet(family.name, family.example(60, seeds)));
    if (set->polymatroid() == nullptr) continue;
    const Vector y = Uniform(set->size(), -1, 1, random);
    const Vector x = Must(Project(set, y, MirrorMap::kEuclidean));
    EXPECT_LE(Distance(x, Must(MinimizeOverBases(set, EuclideanDistance(y),
                                                 BaseAlgorithm::kIncFix))),
              1e-8);
    Vector gradient(y.size());
    Vector vertex(y.size());
    Combine(1, x, -1, y, gradient);
    set->NewResponder()(gradient, vertex);
    EXPECT_NEAR(Inner(gradient, x), Inner(gradient, vertex), 1e-8);
  }
}

TEST(Projection, StaysFeasibleFarFromTheSet) {
  std::mt19937 random(7);
  for (const char* family : {"k_set", "spanning_tree"}) {
    const Small small = SmallSet(family, 1, 8);
    const Vector y = Uniform(small.size, 1e12, 1e12 + 1, random);
    EXPECT_LE(small.listed.Violation(
                  Must(Project(small.set, y, MirrorMap::kEuclidean))),
              1e-12);
  }
}

TEST(Sorter, AgreesWithAStableSort) {
  std::mt19937 random(8);
  Sorter sorter;
  for (const int n : {0, 1, 24, 25, 3000, 40'000}) {
    Vector keys = Uniform(n, -1, 1, random);
    for (int i = 0; i < n; ++i) {
      if (i % 3 == 0) keys[i] = std::round(keys[i]);
      if (i % 3 == 1)
        keys[i] = 0.25 + std::ldexp(keys[i], -static_cast<int>(random() % 60));
    }
    std::vector<int> expected(n);
    std::iota(expected.begin(), expected.end(), 0);
    std::stable_sort(expected.begin(), expected.end(),
                     [&](int a, int b) { return keys[a] < keys[b]; });
    EXPECT_TRUE(std::ranges::equal(sorter.Ascending(keys), expected)) << n;
  }
}

}  // namespace
}  // namespace saddle::testing
