// Every engine and method on two threads. scripts/sanitize runs this under
// ThreadSanitizer.
#include <atomic>
#include <thread>

#include "saddle/interrupt.h"
#include "saddle/solver.h"
#include "tests/support/assertions.h"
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

class TwoThreads : public ::testing::TestWithParam<std::string> {};

TEST_P(TwoThreads, ChangeNoResultAndCanBeInterrupted) {
  const SolveOptions options{.engine = GetParam(),
                             .gap = 0,
                             .max_rounds = 4,
                             .time_limit_seconds = 600};
  int served = 0;
  for (const Game& game : ThreadedGames()) {
    const auto alone = Solver::Create(game, options);
    if (!alone.ok()) continue;
    ++served;
    (*alone)->AllowSecondThread(false);
    const Result expected = Finish(**alone, 0);
    const Result paired = Finish(*Must(Solver::Create(game, options)), 0);
    EXPECT_EQ(paired.row.marginals, expected.row.marginals);
    EXPECT_EQ(paired.column.marginals, expected.column.marginals);
    const Result interrupted = Finish(*Must(Solver::Create(game, options)), 5);
    EXPECT_LE(interrupted.lower_bound, expected.upper_bound + 1e-9);
    EXPECT_GE(interrupted.upper_bound, expected.lower_bound - 1e-9);
  }
  EXPECT_GT(served, 0);
}

INSTANTIATE_TEST_SUITE_P(, TwoThreads, ::testing::ValuesIn(AllNames()),
                         TestName);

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
                          {.engine = "fictitious-play", .gap = 0}));
  while (elsewhere == 0 && Must(solver->Step()) != nullptr) {
  }
  EXPECT_GT(elsewhere, 0);
}

}  // namespace

}  // namespace saddle::testing
