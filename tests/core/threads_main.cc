// Every engine and method on several threads. scripts/sanitize runs this under
// ThreadSanitizer.
#include <atomic>
#include <numeric>
#include <thread>

#include "core/base/abort.h"
#include "core/base/parallel.h"
#include "core/base/sorter.h"
#include "core/linear/coarse_rows.h"
#include "core/linear/linear_map.h"
#include "saddle/interrupt.h"
#include "saddle/solver.h"
#include "tests/support/assertions.h"
#include "tests/support/brute_force.h"
#include "tests/support/games.h"

namespace saddle::testing {
namespace {

std::vector<std::string> AllNames() {
  std::vector<std::string> names = EngineNames();
  for (const std::string& name : MethodNames()) names.push_back(name);
  return names;
}

// Steps to the end, through an interruption at poll number `fail_at`, if that
// is positive.
Result Finish(Solver& solver, int fail_at) {
  int polls = 0;
  const InterruptScope scope([&] {
    return fail_at > 0 && ++polls == fail_at ? absl::CancelledError()
                                             : absl::OkStatus();
  });
  while (solver.outcome() == Outcome::kUnfinished) {
    const absl::Status status = solver.Step().status();
    // With no gap to stop at, a method may say that it has no more to give. A
    // failed audit or assertion is INTERNAL too, and must fail the test.
    if (Fails(status, "can get no further", absl::StatusCode::kInternal)) break;
    if (!absl::IsCancelled(status)) Must(status);
  }
  return solver.result();
}

class Threads : public ::testing::TestWithParam<std::string> {};

TEST_P(Threads, ChangeNoResultAndCanBeInterrupted) {
  const SolveOptions options{.engine = GetParam(),
                             .gap = 0,
                             .max_rounds = 4,
                             .time_limit_seconds = 600,
                             .threads = 5};
  int served = 0;
  std::vector<Game> games = ThreadedGames();
  // The tableau pivots on one thread at any size, and on the large matrix its
  // extended precision would take minutes under the sanitizer.
  if (GetParam() == "tableau") {
    constexpr int kItems = 40;
    std::mt19937 random(1);
    const Set items = Must(MakeSet("simplex", {.n = kItems}));
    games = {{items, items,
              Matrix::Dense(kItems, kItems,
                            Uniform(kItems * kItems, -1, 1, random))}};
  }
  for (const Game& game : games) {
    const auto alone = Solver::Create(game, options);
    if (!alone.ok()) continue;
    ++served;
    (*alone)->AllowSecondThread(false);
    const Result expected = Finish(**alone, 0);
    const Result shared = Finish(*Must(Solver::Create(game, options)), 0);
    EXPECT_EQ(shared.row.marginals, expected.row.marginals);
    EXPECT_EQ(shared.column.marginals, expected.column.marginals);
    const Result interrupted = Finish(*Must(Solver::Create(game, options)), 5);
    EXPECT_LE(interrupted.lower_bound, expected.upper_bound + 1e-9);
    EXPECT_GE(interrupted.upper_bound, expected.lower_bound - 1e-9);
  }
  EXPECT_GT(served, 0);
}

INSTANTIATE_TEST_SUITE_P(, Threads, ::testing::ValuesIn(AllNames()), TestName);

TEST(ParallelFor, NestsCountsItsWorkAndPassesOnAnError) {
  Team team;
  const Team::Scope scope(&team);
  for (const int threads : {1, 2, 7, 3}) {
    team.set_size(threads);
    std::vector<int> visits(400);
    const int64_t before = WorkDone();
    ParallelFor(20, [&](int i) {
      ParallelFor(20, [&](int j) {
        ++visits[20 * i + j];
        CountWork(3);
      });
    });
    EXPECT_EQ(visits, std::vector<int>(400, 1));
    EXPECT_EQ(WorkDone() - before, 1200);
    EXPECT_TRUE(absl::IsDataLoss(Guarded([] {
      ParallelFor(8, [](int i) {
        ParallelFor(8, [&](int j) {
          if (i == 6 && j == 5) throw Abort{absl::DataLossError("")};
          CheckInterrupt();
        });
      });
      return absl::OkStatus();
    })));
  }
}

// The input is large enough to be split among threads.
TEST(SharedKernels, Sort) {
  Team team;
  team.set_size(4);
  const Team::Scope scope(&team);
  std::mt19937 random(1);
  Vector keys = Uniform(60'000, -8, 8, random);
  for (double& key : keys) key = std::exp(std::round(300 * key) / 30);
  std::vector<int> order(keys.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::stable_sort(order, {}, [&](int i) { return keys[i]; });
  EXPECT_TRUE(std::ranges::equal(Sorter().Ascending(keys), order));
}

// Checks the matrix's products with one player's vector, and with both at once,
// against plain loops.
void ExpectTrueProducts(std::array<int, 2> sizes, const Vector& entries,
                        std::mt19937& random) {
  const LinearMap map(Matrix::Dense(sizes[0], sizes[1], entries));
  const std::array in{Uniform(sizes[0], -1, 1, random),
                      Uniform(sizes[1], -1, 1, random)};
  std::array expected{Vector(sizes[0]), Vector(sizes[1])};
  for (int k = 0; k < Size(entries); ++k) {
    const std::array at{k / sizes[1], k % sizes[1]};
    for (const int side : {0, 1})
      expected[side][at[side]] += in[1 - side][at[1 - side]] * entries[k];
  }
  std::array both = in;
  map.ApplyBoth({in[0], in[1]}, {both[0], both[1]});
  for (const int side : {0, 1}) {
    Vector one(sizes[side]);
    map.Apply(1 - side, in[1 - side], one);
    for (const Vector& found : {one, both[side]})
      EXPECT_LT(std::sqrt(SquaredDistance(found, expected[side])),
                1e-11 * MaxAbs(entries));
  }

  const Team::Scope no_helpers(nullptr);
  std::array alone = in;
  map.ApplyBoth({in[0], in[1]}, {alone[0], alone[1]});
  EXPECT_EQ(alone, both);
}

// The matrices are large enough to be split among threads, by rows and by
// columns.
TEST(SharedKernels, MultiplyDenseMatrices) {
  Team team;
  team.set_size(4);
  const Team::Scope scope(&team);
  std::mt19937 random(1);
  for (const auto sizes : {std::array{130, 4000}, std::array{403, 397}}) {
    ExpectTrueProducts(sizes, Uniform(sizes[0] * sizes[1], -1, 1, random),
                       random);
  }
}

// Columns of many scales, each shifted far from zero. A pure strategy meets the
// worst rounding of single entries.
TEST(CoarseRows, BoundAProductCloselyFromBelow) {
  constexpr int kRows = 1203;
  constexpr int kCols = 401;
  std::mt19937 random(1);
  const auto scale = [](int j) { return std::pow(10, 10 * (j % 11 - 5)); };
  Vector entries = Uniform(kRows * kCols, 999, 1001, random);
  for (int k = 0; k < Size(entries); ++k) entries[k] *= scale(k % kCols);
  CoarseRows coarse(DenseRows(kRows, kCols, entries));
  Vector pure(kRows);
  pure.back() = 1;
  for (const Vector& weights :
       {pure, Uniform(kRows, 0, 1, random), Uniform(kRows, -1, 1, random)}) {
    for (const double factor : {0.5, -2.0}) {
      Vector bounds(kCols);
      coarse.BoundWeightedSum(factor, weights, bounds);
      for (int j = 0; j < kCols; ++j) {
        double exact = 0;
        for (int i = 0; i < kRows; ++i)
          exact += factor * weights[i] * entries[i * kCols + j];
        const double range = 2 * scale(j) * std::abs(factor) * AbsSum(weights);
        ASSERT_LE(bounds[j], exact) << j;
        ASSERT_GE(bounds[j], exact - 3e-5 * range) << j;
      }
    }
  }
}

// A game that is large enough for its responses to be screened. The row picks
// one element and pays, and the column picks `picks`.
struct ScreenedGame {
  static constexpr int kRows = 300;
  static constexpr int kCols = 451;

  Game ToGame() const {
    return {Must(MakeSet("simplex", {.n = kRows})),
            Must(MakeSet("k_set", {.n = kCols, .k = picks})),
            Matrix::Dense(kRows, kCols, entries),
            {},
            column_linear};
  }
  Vector Gains(In x) const {
    Vector gains = column_linear;
    for (int k = 0; k < Size(entries); ++k)
      gains[k % kCols] += x[k / kCols] * entries[k];
    return gains;
  }
  double BestGain(Vector gains) const {
    std::ranges::sort(gains);
    return Sum(In(gains).last(picks));
  }

  int picks;
  Vector entries;
  Vector column_linear;
};

// Replays each response and each upper bound with plain loops. Meanwhile a
// second solver, on one thread, is restored from a checkpoint now and then.
void ExpectTrueResponses(const ScreenedGame& game, const std::string& engine) {
  SolveOptions options{.engine = engine, .gap = 0, .threads = 3};
  const auto solver = Must(Solver::Create(game.ToGame(), options));
  options.threads = 1;
  auto resumed = Must(Solver::Create(game.ToGame(), options));
  double upper = solver->result().upper_bound;
  Vector mean(ScreenedGame::kCols);
  Vector late_mean = mean;
  for (int t = 1; t <= 34; ++t) {
    if (t > 1 && t % 8 == 1) upper = std::min(upper, game.BestGain(late_mean));
    const Round& round = *Must(solver->Step());
    const Vector gains = game.Gains(round.row.iterate);
    ASSERT_NEAR(Dot(gains, round.column.iterate), game.BestGain(gains), 1e-12);
    const double late_share = 6.0 * t / ((t + 1) * (2 * t + 1));
    Combine(1 - 1.0 / t, mean, 1.0 / t, gains, mean);
    Combine(1 - late_share, late_mean, late_share, gains, late_mean);
    upper = std::min({upper, game.BestGain(gains), game.BestGain(mean)});
    ASSERT_NEAR(round.upper_bound, upper, 1e-12) << "round " << t;

    if (t % 11 == 0) {
      const std::string saved = resumed->Save();
      resumed = Must(Solver::Create(game.ToGame(), options));
      Must(resumed->Restore(saved));
    }
    const Round& again = *Must(resumed->Step());
    ASSERT_TRUE(std::ranges::equal(again.row.iterate, round.row.iterate));
    ASSERT_NEAR(again.upper_bound, round.upper_bound, 1e-12);
  }
}

TEST(ScreenedResponses, AreTrueBestResponses) {
  constexpr int kCols = ScreenedGame::kCols;
  std::mt19937 random(1);
  const Vector noise = Uniform(ScreenedGame::kRows * kCols, -1, 1, random);
  // Columns come in `kinds`, and those of a kind differ by less than the screen
  // can see. With three kinds, so many are tied that it stops midway.
  const auto nearly_tied = [&](int kinds) {
    Vector entries = noise;
    for (int k = 0; k < Size(entries); ++k)
      entries[k] = noise[k - k % kCols + k % kCols % kinds] + 1e-6 * noise[k];
    return entries;
  };
  ExpectTrueResponses({1, nearly_tied(100), Vector(kCols)}, "mwu");
  ExpectTrueResponses({1, nearly_tied(3), Vector(kCols)}, "mwu");
  ExpectTrueResponses({6, nearly_tied(100), Uniform(kCols, 0, 1e-6, random)},
                      "omd-entropy");
  ExpectTrueResponses({3, noise, Uniform(kCols, 0, 0.1, random)},
                      "omd-euclidean");
}

// The games are large enough for a projection's pieces, and a tree's branches,
// to be shared among threads.
TEST(SharedPasses, ChangeNoResult) {
  const Graph grid = Grid(40, 40);
  const Set trees = Must(MakeSet("spanning_tree", {.graph = grid}));
  std::mt19937 random(1);
  const Game duel{
      trees, trees,
      Matrix::Diagonal(Uniform(NumElements(trees), 0.1, 1, random))};
  for (const auto& [engine, game] :
       {std::pair{"douglas-rachford", duel}, {"cfr", RandomTrees(30'000, 1)}}) {
    SolveOptions options{.engine = engine,
                         .max_rounds = 3,
                         .time_limit_seconds = 600,
                         .threads = 1};
    const Result alone = Must(Solve(game, options));
    options.threads = 4;
    EXPECT_EQ(Must(Solve(game, options)).row.marginals, alone.row.marginals);
  }
}

// Without this, the tests above could pass on one thread.
TEST(SecondThread, IsUsedAtThatSize) {
  const int n = NumElements(ThreadedGames()[1].row);
  std::atomic<int> elsewhere = 0;
  const Set items = Must(MakeSetFromBestResponse(
      n, [&, here = std::this_thread::get_id()](auto cost, auto strategy) {
        if (std::this_thread::get_id() != here) ++elsewhere;
        // Gives the other thread time to take its task.
        std::this_thread::sleep_for(std::chrono::milliseconds(2));
        strategy[std::ranges::min_element(cost) - cost.begin()] = 1;
      }));
  const auto solver =
      Must(Solver::Create({items, items, Matrix::Identity()},
                          {.engine = "halpern-pdhg", .gap = 0, .threads = 2}));
  while (elsewhere == 0 && Must(solver->Step()) != nullptr) {
  }
  EXPECT_GT(elsewhere, 0);
}

}  // namespace

}  // namespace saddle::testing
