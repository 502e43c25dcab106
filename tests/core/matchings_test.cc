// General matchings, whose description grows by odd cuts.
#include <algorithm>
#include <bit>
#include <cmath>

#include "core/graphs/arcs.h"
#include "core/graphs/odd_cuts.h"
#include "saddle/operations.h"
#include "tests/support/assertions.h"
#include "tests/support/brute_force.h"

namespace saddle::testing {
namespace {

TEST(OddCuts, TheLightestIsThatOfEnumeration) {
  constexpr int kVertices = 10;
  const Graph graph = Complete(kVertices);
  const int m = Size(graph.tails);
  for (int seed = 0; seed < 60; ++seed) {
    std::mt19937 random(seed);
    // Heavy clusters, with few and light edges between them.
    Vector weights = Uniform(m, 0, 1, random);
    const int cluster = 2 + seed % 4;
    for (int e = 0; e < m; ++e) {
      if (graph.tails[e] / cluster != graph.heads[e] / cluster)
        weights[e] = random() % 3 == 0 ? weights[e] / 4 : 0;
    }
    const auto weight_of = [&](const auto& is_inside) {
      double sum = 0;
      for (int e = 0; e < m; ++e)
        sum += is_inside(graph.tails[e]) != is_inside(graph.heads[e])
                   ? weights[e]
                   : 0;
      return sum;
    };
    double least = kInfinity;
    for (unsigned side = 1; side < 1U << kVertices; ++side) {
      if (std::popcount(side) % 2 == 1)
        least =
            std::min(least, weight_of([&](int v) { return side >> v & 1U; }));
    }
    EXPECT_TRUE(
        LightOddCuts(AsListed(graph), weights, least - 1e-9, 5).empty());
    for (const double limit : {least + 1e-9, least + 0.5}) {
      const auto sides = LightOddCuts(AsListed(graph), weights, limit, 5);
      ASSERT_FALSE(sides.empty()) << seed;
      EXPECT_NEAR(weight_of([&](int v) { return sides[0][v]; }), least, 1e-12);
      for (const std::vector<bool>& side : sides) {
        EXPECT_EQ(std::ranges::count(side, true) % 2, 1);
        EXPECT_LT(weight_of([&](int v) { return side[v]; }), limit);
      }
    }
  }
}

// Two triangles that cost little, joined by three edges that cost much. Half of
// each triangle's edges meets the degrees, but every matching takes a dear
// edge.
Game Prism(const Set& set) {
  return {set, Must(MakeSet("simplex", {.n = 9})),
          Matrix::Diagonal({1, 1, 1, 1, 1, 1, 6, 6, 6})};
}

Set PrismMatchings() {
  return Must(MakeSet("perfect_matching",
                      {.graph = {.num_vertices = 6,
                                 .tails = {0, 1, 2, 3, 4, 5, 0, 1, 2},
                                 .heads = {1, 2, 0, 4, 5, 3, 3, 4, 5}}}));
}

TEST(GeneralMatchings, EveryMethodWithADescriptionFindsTheOddCut) {
  for (const char* engine :
       {"lp", "interior-point", "halpern-pdhg", "mirror-prox"}) {
    SCOPED_TRACE(engine);
    const Game game = Prism(PrismMatchings());
    const SolveOptions options{.engine = engine, .relative_gap = 1e-4};
    auto solver = Must(Solver::Create(game, options));
    // The cuts must outlast a checkpoint of any round.
    while (Must(solver->Step()) != nullptr) {
      const std::string checkpoint = solver->Save();
      solver = Must(Solver::Create(game, options));
      Must(solver->Restore(checkpoint));
    }
    EXPECT_EQ(solver->outcome(), Outcome::kConverged);
    EXPECT_NEAR(solver->result().upper_bound, 2, 1e-3);
  }
}

TEST(GeneralMatchings, LimitsAreHeldToTheOddCuts) {
  Vector upper{1, 1, 1, 1, 1, 1, 0.2, 0.2, 1};
  const Result result =
      Must(Solve(Prism(Must(Constrain(PrismMatchings(), {.upper = upper})))));
  EXPECT_NEAR(result.lower_bound, 6 * 0.6, 1e-5);
  upper.back() = 0.5;
  EXPECT_TRUE(Fails(Constrain(PrismMatchings(), {.upper = upper}).status(),
                    "no mixed strategy"));
}

// A square grid with a diagonal in each cell.
Graph Mesh(int side) {
  Graph mesh = Grid(side, side);
  for (int v = 0; v + side + 1 < side * side; ++v) {
    if ((v + 1) % side == 0) continue;
    mesh.tails.push_back(v);
    mesh.heads.push_back(v + side + 1);
  }
  return mesh;
}

// The equilibrium has too many fractional edges to decompose. One matching
// loses 1 to a pick of any of its edges, and disjoint matchings share that out.
TEST(GeneralMatchings, FewPlansBeatOneOnALargeMesh) {
  const Graph mesh = Mesh(16);
  const Game game{Must(MakeSet("perfect_matching", {.graph = mesh})),
                  Must(MakeSet("simplex", {.n = Size(mesh.tails)})),
                  Matrix::Identity()};
  const Result result = Must(Solve(game, {.max_plans = 4}));
  EXPECT_LE(result.row.mixture.size(), 4);
  EXPECT_LE(result.upper_bound, 0.5 + 1e-9);
}

// No two of these methods share their way to the optimum.
TEST(GeneralMatchings, TheMethodsAgreeOnAMesh) {
  const Graph mesh = Mesh(6);
  std::mt19937 random(1);
  const SetSpec spec{.graph = mesh, .source = 7, .target = 28};
  for (const char* family : {"perfect_matching", "path", "cut"}) {
    const Game game{
        Must(MakeSet(family, spec)), Must(MakeSet("perfect_matching", spec)),
        Matrix::Diagonal(Uniform(Size(mesh.tails), 0.1, 1, random))};
    const double value =
        Must(Solve(game, {.engine = "column-generation"})).upper_bound;
    for (const char* engine : {"lp", "interior-point", "halpern-pdhg"}) {
      const Result result =
          Must(Solve(game, {.engine = engine, .relative_gap = 1e-5}));
      EXPECT_EQ(result.outcome, Outcome::kConverged) << family << " " << engine;
      EXPECT_NEAR(result.upper_bound, value, 2e-5 * value)
          << family << " " << engine;
    }
  }
}

}  // namespace
}  // namespace saddle::testing
