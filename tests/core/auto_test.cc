// `auto`: each of its methods on a game that calls for it, and a sweep of
// awkward small games against `exact` and enumeration.
#include <cmath>
#include <cstdlib>
#include <set>

#include "absl/strings/str_cat.h"
#include "core/capabilities/strategy_set.h"
#include "core/families/registry.h"
#include "core/linear/nearest_point.h"
#include "saddle/solver.h"
#include "tests/support/assertions.h"
#include "tests/support/brute_force.h"

namespace saddle::testing {
namespace {

// Returns a loss with ties, zero rows, duplicate rows, or entries from 1e-9 to
// 1e9.
Vector AwkwardLoss(int rows, int cols, double least, std::mt19937& random) {
  Vector loss = Uniform(rows * cols, least, 1, random);
  const auto kind = random() % 6;
  const double scale = std::pow(10.0, static_cast<int>(random() % 19) - 9);
  for (double& entry : loss) {
    if (kind == 1) entry = std::round(2 * entry);
    if (kind == 2 && random() % 4 > 0) entry = 0;
    entry *=
        kind == 3 ? std::pow(10.0, static_cast<int>(random() % 19) - 9) : scale;
  }
  for (int i = 1; kind > 3 && i < rows; i += 2) {
    for (int j = 0; j < cols; ++j)
      loss[i * cols + j] = kind == 4 ? 0 : loss[(i - 1) * cols + j];
  }
  return loss;
}

// SADDLE_SWEEP=1000 runs the full sweep. `auto` gives the smallest games to the
// LP, so every game here is past that size. Where it still picks the LP, the
// other side of the comparison is halpern-pdhg, which shares no LP with
// it.
TEST(Auto, AgreesWithExactOnAwkwardGames) {
  const char* wanted = std::getenv("SADDLE_SWEEP");
  const std::span<const Family> families = Families();
  const int count = Size(families);
  int solved = 0;
  for (int seed = 0; solved < (wanted != nullptr ? std::stoi(wanted) : 68);
       ++seed) {
    const Family& row = families[seed % count];
    const Family& column = families[(seed + seed / count) % count];
    SCOPED_TRACE(absl::StrCat(row.name, " ", column.name, " seed ", seed));
    Random shapes(seed);
    const int size = 22 + shapes.Below(10);
    Game game{Must(row.make(row.example(size, shapes))),
              Must(column.make(column.example(size, shapes)))};
    const bool row_needs = game.row->traits().needs_nonnegative_costs;
    const bool column_needs = game.column->traits().needs_nonnegative_costs;
    if (row_needs && column_needs) continue;
    game.row_maximizes = column_needs || (!row_needs && seed % 2 == 0);
    std::mt19937 random(seed);
    const int m = game.row->size();
    const int n = game.column->size();
    game.loss = Matrix::Dense(
        m, n, AwkwardLoss(m, n, row_needs || column_needs ? 0 : -1, random));
    const Result fast = Must(Solve(game, {.time_limit_seconds = 20}));
    const Result exact = Must(Solve(game, {.engine = "exact"}));
    EXPECT_EQ(fast.outcome, Outcome::kConverged);
    EXPECT_EQ(exact.outcome, Outcome::kConverged);
    const Result other =
        fast.method == "lp" || fast.method == "column-generation"
            ? Must(Solve(game, {.engine = "halpern-pdhg", .max_rounds = 10}))
            : exact;
    const double rounding = 1e-12 * MaxAbs(game.loss.values) *
                            AbsSum(exact.row.marginals) *
                            AbsSum(exact.column.marginals);
    EXPECT_LE(fast.lower_bound, exact.upper_bound + rounding);
    EXPECT_GE(fast.upper_bound, exact.lower_bound - rounding);
    EXPECT_LE(fast.lower_bound, other.upper_bound + rounding);
    EXPECT_GE(fast.upper_bound, other.lower_bound - rounding);
    ++solved;
  }
}

TEST(Smoother, DerivativesMatchFiniteDifferences) {
  int tested = 0;
  for (const std::string& family : FamilyNames()) {
    for (int seed = 0; seed < 12; ++seed) {
      SCOPED_TRACE(absl::StrCat(family, " seed ", seed));
      const Small small = SmallSet(family, seed, 8);
      const auto smoother = small.set->NewSmoother();
      if (!smoother || !smoother->NewDifferentiator()) continue;
      std::mt19937 random(seed);
      const double spread = seed % 2 == 0 ? 1 : 30;
      Vector scores = Uniform(small.size, -spread, spread, random);
      Vector point(small.size);
      smoother->Evaluate(scores, point);
      Covariance covariance;
      for (int e = 0; e < small.size; ++e) {
        if (point[e] * (1 - point[e]) > 1e-9) covariance.elements.push_back(e);
      }
      smoother->NewDifferentiator()(scores, point, covariance);
      const int n = Size(covariance.elements);
      for (int j = 0; j < n; ++j, ++tested) {
        Vector moved = scores;
        moved[covariance.elements[j]] += 1e-6;
        Vector after(small.size);
        smoother->Evaluate(moved, after);
        for (int i = j; i < n; ++i) {
          const int e = covariance.elements[i];
          EXPECT_NEAR(covariance.entries[j * n + i],
                      (after[e] - point[e]) / 1e-6, 1e-6);
        }
      }
    }
  }
  EXPECT_GT(tested, 200);
}

// Solves through a checkpoint after every round, and checks the method that
// ended it and the value.
void ExpectSolvedBy(const std::string& method, const Game& game, double value,
                    double gap = 1e-6) {
  const SolveOptions options{.relative_gap = gap, .time_limit_seconds = 600};
  auto solver = Must(Solver::Create(game, options));
  std::set<std::string> methods;
  while (const Round* round = Must(solver->Step())) {
    methods.insert(round->method);
    const std::string checkpoint = solver->Save();
    solver = Must(Solver::Create(game, options));
    Must(solver->Restore(checkpoint));
  }
  const Result result = solver->result();
  EXPECT_EQ(result.outcome, Outcome::kConverged);
  EXPECT_TRUE(methods.contains(method)) << result.method;
  EXPECT_EQ(methods.contains("lp"), method == "lp");
  EXPECT_LE(result.lower_bound, value + 1e-8);
  EXPECT_GE(result.upper_bound, value - 1e-8);
}

double ExactValue(const Game& game) {
  return Must(Solve(game, {.engine = "exact", .relative_gap = 1e-10}))
      .upper_bound;
}

TEST(Auto, NewtonFinishesTreeGames) {
  const Set trees = Must(MakeSet("spanning_tree", {.graph = Grid(5, 5)}));
  const Set taps = Must(MakeSet("k_set", {.n = 40, .k = 7}));
  std::mt19937 random(5);
  for (const Game& game :
       {Game{trees, trees, Matrix::Dense(40, 40, Uniform(1600, 0, 1, random))},
        Game{taps, trees, Matrix::Dense(40, 40, Uniform(1600, -1, 1, random)),
             Uniform(40, 0, 1, random)}})
    ExpectSolvedBy("newton", game, ExactValue(game));
}

TEST(Auto, HalpernSolvesGamesOfPicks) {
  const Set items = Must(MakeSet("k_set", {.n = 60, .k = 3}));
  std::mt19937 random(5);
  const Game game{items, items,
                  Matrix::Dense(60, 60, Uniform(3600, 5, 6, random))};
  ExpectSolvedBy("halpern-pdhg", game, ExactValue(game));
}

TEST(Auto, SplittingSolvesDuelsAtAnySpreadOfWeights) {
  const Set trees = Must(MakeSet("spanning_tree", {.graph = Grid(5, 5)}));
  std::mt19937 random(5);
  for (const double decades : {1.0, 9.0}) {
    Vector weights = Uniform(40, 0, decades, random);
    for (double& weight : weights) weight = std::pow(10, weight - decades);
    weights[3] = 0;
    weights[7] *= -1;
    const Game game{trees, trees, Matrix::Diagonal(weights),
                    Uniform(40, 0, 0.01, random)};
    ExpectSolvedBy("douglas-rachford", game, ExactValue(game));
  }
}

// The sides differ in size, and some elements have no entry of the loss.
TEST(Auto, SplittingSolvesSparseLosses) {
  const Set trees = Must(MakeSet("spanning_tree", {.graph = Grid(5, 5)}));
  const Set fewer = Must(MakeSet("spanning_tree", {.graph = Grid(4, 4)}));
  std::mt19937 random(5);
  for (const bool row_maximizes : {false, true}) {
    std::vector<int> rows;
    std::vector<int> columns;
    for (int i = 0; i < 70; ++i) {
      rows.push_back(static_cast<int>(random() % 38));
      columns.push_back(static_cast<int>(random() % 23));
    }
    const Game game{
        trees,
        fewer,
        Matrix::Sparse(40, 24, rows, columns, Uniform(70, -1, 2, random)),
        Uniform(40, 0, 0.1, random),
        Uniform(24, 0, 0.1, random),
        row_maximizes};
    ExpectSolvedBy("douglas-rachford", game, ExactValue(game));
  }
}

TEST(Auto, WorkingSetsSolveSmoothAndNoisyMatrices) {
  const int n = 260;
  const Set items = Must(MakeSet("simplex", {.n = n}));
  const Set fewer = Must(MakeSet("simplex", {.n = n - 30}));
  std::mt19937 random(5);
  Vector smooth;
  for (int i = 0; i < n * n; ++i) {
    const int row = i / n;
    smooth.push_back(std::exp(-std::pow((row - i % n) / 30.0, 2)) *
                     (1 + 1.0 * row / n));
  }
  for (const Game& game :
       {Game{items, items, Matrix::Dense(n, n, smooth), {}, {}, true},
        Game{items, fewer,
             Matrix::Dense(n, n - 30, Uniform(n * (n - 30), -1, 1, random)),
             Uniform(n, 0, 0.1, random), Uniform(n - 30, 0, 0.1, random)}})
    ExpectSolvedBy("dense-interior-point", game, ExactValue(game));
}

// The games have entries of both signs, zeros, ties and linear terms, and
// either player may have the polymatroid.
TEST(Auto, LevelSearchSolvesAnyPolymatroidAgainstPicks) {
  int solved = 0;
  for (const Family& family : Families()) {
    for (int seed = 0; seed < 24; ++seed) {
      SCOPED_TRACE(absl::StrCat(family.name, " seed ", seed));
      Random shapes(seed);
      const Set set = Must(family.make(family.example(14, shapes)));
      if (set->polymatroid() == nullptr) continue;
      const int n = set->size();
      std::mt19937 random(seed);
      const auto numbers = [&](double low) {
        Vector values = Uniform(n, low, 3, random);
        for (double& value : values)
          value = seed % 3 == 0 ? std::round(value) : value;
        return values;
      };
      Game game{set, Must(MakeSet("k_set", {.n = n, .k = shapes.Below(n + 1)})),
                Matrix::Diagonal(numbers(seed % 4 < 2 ? 0 : -3))};
      if (seed % 5 < 2) game.row_linear = numbers(-3);
      if (seed % 7 < 3) game.column_linear = numbers(-3);
      if (seed % 2 == 1) std::swap(game.row, game.column);
      const Result result =
          Must(Solve(game, {.engine = "level-search", .gap = 1e-10}));
      EXPECT_NEAR(result.upper_bound, ExactValue(game), 1e-8);
      ++solved;
    }
  }
  EXPECT_GT(solved, 200);
}

// The games have free edges, lengths, one-way streets, and more picks than are
// of any use.
TEST(Auto, ParametricFlowSolvesInterdiction) {
  for (int seed = 0; seed < 150; ++seed) {
    SCOPED_TRACE(seed);
    std::mt19937 random(seed);
    Graph graph = Grid(4 + seed % 3, 5);
    graph.directed = seed % 4 == 0;
    for (int extra = 0; extra < 6; ++extra) {
      graph.tails.push_back(static_cast<int>(random() % graph.num_vertices));
      graph.heads.push_back(static_cast<int>(random() % graph.num_vertices));
    }
    const int m = Size(graph.tails);
    Vector weights = Uniform(m, 0.1, 2, random);
    for (double& weight : weights) {
      if (seed % 3 == 0) weight = std::round(weight);
      if (seed % 7 == 0)
        weight *= std::pow(10, -static_cast<int>(random() % 7));
    }
    Game game{
        Must(MakeSet(
            "path",
            {.graph = graph, .source = 1, .target = graph.num_vertices - 2})),
        Must(MakeSet("k_set", {.n = m,
                               .k = static_cast<int>(
                                   random() % (seed % 2 == 0 ? 5 : m + 1))})),
        Matrix::Diagonal(weights)};
    if (seed % 5 < 2) game.row_linear = Uniform(m, 0, 0.3, random);
    const Result result =
        Must(Solve(game, {.engine = "parametric-flow", .gap = 1e-11}));
    EXPECT_NEAR(result.upper_bound, ExactValue(game), 1e-8);
  }
}

// Returns the set of k picks among n, with random lower limits, upper limits
// and a budget, each of which may or may not bind.
Set RandomlyLimited(int n, int k, int seed, std::mt19937& random) {
  Constraints limits;
  if (seed % 2 == 0) limits.upper = Uniform(n, 0.3, 1, random);
  if (seed % 3 == 0) limits.lower = Uniform(n, -0.1, 0.02, random);
  const Set picks = Must(MakeSet("k_set", {.n = n, .k = k}));
  if (seed % 5 == 0) return Must(Constrain(picks, limits));
  Vector costs = Uniform(n, 1, 4, random);
  for (double& cost : costs) cost = seed % 7 < 2 ? std::round(cost) : cost;
  Vector cheapest(n);
  const Set within = Must(Constrain(picks, limits));
  within->NewResponder()(costs, cheapest);
  limits.b_ub = {Dot(costs, cheapest) * Uniform(1, 1, 2, random)[0]};
  limits.a_ub = Matrix::Dense(1, n, costs);
  return Must(Constrain(picks, limits));
}

TEST(Auto, DirectMethodsKeepToLimitsAndBudgets) {
  const Graph graph = Grid(5, 5);
  const int n = Size(graph.tails);
  for (int seed = 0; seed < 120; ++seed) {
    SCOPED_TRACE(seed);
    std::mt19937 random(seed);
    const Set guards = RandomlyLimited(n, 1 + seed % 4, seed, random);
    const Matrix loss = Matrix::Diagonal(Uniform(n, 0.1, 1, random));
    Game routes{
        Must(MakeSet("path", {.graph = graph, .source = 6, .target = 18})),
        guards, loss};
    Game trees{Must(MakeSet("spanning_tree", {.graph = graph})), guards, loss};
    if (seed % 4 == 1)
      routes.row_linear = trees.row_linear = Uniform(n, 0, 0.1, random);
    for (const auto& [method, game] :
         {std::pair{"parametric-flow", routes}, {"level-search", trees}}) {
      const Result result =
          Must(Solve(game, {.engine = method, .relative_gap = 1e-7}));
      EXPECT_EQ(result.outcome, Outcome::kConverged) << method;
      const double value = ExactValue(game);
      EXPECT_NEAR(result.upper_bound, value, 2e-7 * value) << method;
      if (seed < 8) ExpectSolvedBy(method, game, value);
    }
  }
}

// The second game has enough sites for the master to sift them.
TEST(Auto, ColumnGenerationSolvesRoutesAgainstScenariosAndSensors) {
  const Graph graph = Grid(45, 40);
  const int n = Size(graph.tails);
  const Set routes =
      Must(MakeSet("path", {.graph = graph, .source = 300, .target = 520}));
  std::mt19937 random(5);
  Matrix sees = Matrix::Sparse(n, 600, {}, {}, Uniform(n, 0.5, 1, random));
  for (int e = 0; e < n; ++e) {
    sees.row_indices.push_back(e);
    sees.col_indices.push_back(static_cast<int>(random() % 600));
  }
  for (const Game& game :
       {Game{routes, Must(MakeSet("simplex", {.n = 8})),
             Matrix::Dense(n, 8, Uniform(8 * n, 0, 1, random))},
        Game{routes, Must(MakeSet("k_set", {.n = 600, .k = 3})), sees,
             Vector(n, 0.05)}})
    ExpectSolvedBy("column-generation", game, ExactValue(game));
}

TEST(Auto, RetiredNamesStillSolveAndTheChoiceIsExplained) {
  const Set items = Must(MakeSet("simplex", {.n = 3}));
  const Game game{items, items, Matrix::Diagonal({1, 2, 4})};
  for (const char* name : {"lex-base", "tableau", "precise-lp"}) {
    const Result result = Must(Solve(game, {.engine = name}));
    EXPECT_NEAR(result.upper_bound, 4.0 / 7, 1e-6);
    EXPECT_EQ(result.method, name);
  }
  const std::vector<std::string> lines = Must(Solve(game)).explanation;
  ASSERT_EQ(lines.size(), MethodNames().size());
  EXPECT_TRUE(
      lines[0].starts_with("parametric-flow: left out. It needs a path"));
  EXPECT_TRUE(lines[1].starts_with("level-search: is made for"));
}

// The race is measured in counted work, so not even a pause changes the answer.
TEST(Auto, GivesTheSameAnswerEachTime) {
  const Set matchings =
      Must(MakeSet("perfect_matching", {.graph = Complete(14)}));
  std::mt19937 random(5);
  const Game game{matchings, matchings,
                  Matrix::Dense(91, 91, Uniform(91 * 91, 0, 1, random))};
  const Result first = Must(Solve(game));
  const auto solver = Must(Solver::Create(game, {}));
  std::set<std::string> methods;
  for (int i = 0; const Round* round = Must(solver->Step()); ++i) {
    methods.insert(round->method);
    solver->AllowSecondThread(i % 3 == 0);
    solver->Charge(0.001);
    if (i % 10 == 0) solver->Save();
  }
  EXPECT_GT(Size(methods), 1);
  EXPECT_EQ(solver->result().rounds, first.rounds);
  EXPECT_EQ(solver->result().row.marginals, first.row.marginals);
}

TEST(Auto, LevelSearchSolvesBroadcastFromEitherSide) {
  Graph graph = Grid(4, 3);
  graph.tails.insert(graph.tails.end(), {0, 0, 0, 5});
  graph.heads.insert(graph.heads.end(), {1, 1, 4, 5});
  const Set trees = Must(MakeSet("spanning_tree", {.graph = graph}));
  const int n = trees->size();
  std::mt19937 random(5);
  for (const int k : {1, 2, 9, n}) {
    const Set taps = Must(MakeSet("k_set", {.n = n, .k = k}));
    const Matrix loss =
        Matrix::Diagonal(k == 1 ? Uniform(n, 1, 9, random) : Vector(n, 3));
    for (const Game& game : {Game{trees, taps, loss}, Game{taps, trees, loss}})
      ExpectSolvedBy("level-search", game, ExactValue(game), 1e-12);
  }
}

TEST(Auto, SpreadsNoRouteOverMoreEdgesThanItCanList) {
  const Graph grid = Grid(125, 125);
  const int m = Size(grid.tails);
  SetSpec halves{.picks = {1, 1}};
  for (int e = 0; e < m; ++e) halves.blocks.push_back(e % 2);
  const Result result = Must(
      Solve({Must(MakeSet("path", {.graph = grid, .target = 5000})),
             Must(MakeSet("partition_matroid", halves)), Matrix::Identity()},
            {.max_rounds = 3}));
  EXPECT_FALSE(result.row.mixture.empty());
  EXPECT_EQ(std::ranges::count_if(result.explanation,
                                  [](const std::string& line) {
                                    return line.ends_with("too large to list.");
                                  }),
            2);
}

// The empty circulation pays nothing, and no other pays less.
TEST(Auto, SolvesAMatroidThatIsTooLargeToProjectOnto) {
  const int n = kMaxNearestPointSize + 1;
  Graph ring{.num_vertices = n, .directed = true};
  for (int e = 0; e < n; ++e) {
    ring.tails.push_back(e);
    ring.heads.push_back((e + 1) % n);
  }
  std::mt19937 random(1);
  const Matrix vectors = Matrix::Dense(3, n, Uniform(3 * n, -1, 1, random));
  const Result result =
      Must(Solve({Must(MakeSet("circulation", {.graph = ring})),
                  Must(MakeSet("linear_matroid", {.matrix = vectors})),
                  Matrix::Identity()}));
  EXPECT_EQ(result.outcome, Outcome::kConverged);
  EXPECT_NEAR(result.upper_bound, 0, 1e-6);
  EXPECT_EQ(std::ranges::count(result.explanation,
                               "halpern-pdhg: left out, since a set is too "
                               "large to project onto."),
            1);
}

// With the identity for a loss, uniform play is optimal and pays n·(1/n).
TEST(Auto, InteriorPointSolvesLargeFlowGames) {
  const int n = 24;
  Graph graph{.num_vertices = 2 * n};
  for (int e = 0; e < n * n; ++e) {
    graph.tails.push_back(e / n);
    graph.heads.push_back(n + e % n);
  }
  const Set matchings = Must(MakeSet("perfect_matching", {.graph = graph}));
  ExpectSolvedBy("interior-point", {matchings, matchings, Matrix::Identity()},
                 1);
}

}  // namespace
}  // namespace saddle::testing
