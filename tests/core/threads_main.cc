// Every engine and method on several threads. scripts/sanitize runs this under
// ThreadSanitizer.
#include <atomic>
#include <numeric>
#include <thread>

#include "core/base/abort.h"
#include "core/base/parallel.h"
#include "core/base/sorter.h"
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
  for (const Game& game : ThreadedGames()) {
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

// At sizes that are cut into pieces, by rows and by columns.
TEST(SharedKernels, AgreeWithPlainLoops) {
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

  const std::array sizes{130, 4000};
  const Vector entries = Uniform(sizes[0] * sizes[1], -1, 1, random);
  const LinearMap map(Matrix::Dense(sizes[0], sizes[1], entries));
  for (const int side : {0, 1}) {
    const Vector in = Uniform(sizes[side], -1, 1, random);
    Vector out(sizes[1 - side]);
    map.Apply(side, in, out);
    for (int k = 0; k < Size(entries); ++k) {
      const std::array at{k / sizes[1], k % sizes[1]};
      out[at[1 - side]] -= in[at[side]] * entries[k];
    }
    EXPECT_LT(MaxAbs(out), 1e-11);
  }
}

// Large enough for a projection's pieces, and a tree's branches, to be shared.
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
  const auto solver = Must(
      Solver::Create({items, items, Matrix::Identity()},
                     {.engine = "fictitious-play", .gap = 0, .threads = 2}));
  while (elsewhere == 0 && Must(solver->Step()) != nullptr) {
  }
  EXPECT_GT(elsewhere, 0);
}

}  // namespace

}  // namespace saddle::testing
