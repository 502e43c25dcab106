// SolveOptions::gaps, against enumerated strategies.
#include <algorithm>
#include <cmath>

#include "saddle/interrupt.h"
#include "saddle/solver.h"
#include "tests/support/assertions.h"
#include "tests/support/brute_force.h"
#include "tests/support/games.h"

namespace saddle::testing {
namespace {

// Takes in a solve's rounds, and checks the gaps of those that should have
// them.
class GapChecker {
 public:
  explicit GapChecker(const SmallGame& game)
      : game_(game), x_sum_(game.row.size), y_sum_(game.column.size) {}

  void Take(const Round& round, bool has_gaps = true) {
    ASSERT_EQ(round.round, ++rounds_);
    const Vector x(round.row.iterate.begin(), round.row.iterate.end());
    const Vector y(round.column.iterate.begin(), round.column.iterate.end());
    const double of_means = game_.Most(AddAndAverage(x, x_sum_)) -
                            game_.Least(AddAndAverage(y, y_sum_));
    if (!has_gaps) {
      EXPECT_FALSE(round.iterate_gap || round.average_gap);
      return;
    }
    EXPECT_NEAR(round.iterate_gap.value_or(NAN), game_.Most(x) - game_.Least(y),
                1e-8);
    EXPECT_NEAR(round.average_gap.value_or(NAN), of_means, 1e-8);
  }

 private:
  Vector AddAndAverage(const Vector& point, Vector& sum) const {
    Vector mean(sum.size());
    for (size_t e = 0; e < sum.size(); ++e) {
      sum[e] += point[e];
      mean[e] = sum[e] / rounds_;
    }
    return mean;
  }

  const SmallGame& game_;
  Vector x_sum_;
  Vector y_sum_;
  int rounds_ = 0;
};

class Gaps : public ::testing::TestWithParam<std::string> {
 protected:
  static SmallGame ServedGame() {
    return Rescaled(GetParam().starts_with("cfr")
                        ? RandomGame("sequence_form", "sequence_form", 2)
                        : RandomGame("spanning_tree", "k_set", 2),
                    37);
  }
  static SolveOptions Options(bool gaps) {
    SolveOptions options{.engine = GetParam(), .gap = 0, .max_rounds = 30};
    options.gaps = gaps;
    return options;
  }
};

TEST_P(Gaps, AreTrueAndLeaveTheSolveAsItWas) {
  const SmallGame game = ServedGame();
  const auto with = Must(Solver::Create(game.ToGame(), Options(true)));
  const auto without = Must(Solver::Create(game.ToGame(), Options(false)));
  GapChecker checker(game);
  while (const Round* round = Must(with->Step())) {
    checker.Take(*round);
    const Round* plain = Must(without->Step());
    EXPECT_EQ(round->lower_bound, plain->lower_bound);
    EXPECT_EQ(round->upper_bound, plain->upper_bound);
    EXPECT_EQ(round->row.regret, plain->row.regret);
  }
  EXPECT_EQ(with->result().rounds, 30);
}

TEST_P(Gaps, AverageFromRoundOneWheneverTheyAreTurnedOn) {
  const SmallGame game = ServedGame();
  GapChecker checker(game);
  std::string checkpoint;
  for (const bool gaps : {false, true, true, false, true}) {
    const auto solver = Must(Solver::Create(game.ToGame(), Options(gaps)));
    if (!checkpoint.empty()) Must(solver->Restore(checkpoint));
    for (int i = 0; i < 5; ++i) checker.Take(*Must(solver->Step()), gaps);
    checkpoint = solver->Save();
  }
}

INSTANTIATE_TEST_SUITE_P(, Gaps,
                         ::testing::Values("mwu", "omd-euclidean",
                                           "omd-entropy", "optimistic-mwu",
                                           "mirror-prox", "cfr",
                                           "cfr-predictive"));

// A caller's oracle polls at every response, and so in the meter too.
TEST(InterruptedGaps, LoseNoRoundEvenAcrossACheckpoint) {
  Game game = RandomGame("k_set", "simplex", 1).ToGame();
  game.column = Must(MakeSetFromBestResponse(
      NumElements(game.column),
      [](std::span<const double> cost, std::span<double> vertex) {
        vertex[std::ranges::min_element(cost) - cost.begin()] = 1;
      }));
  SolveOptions options{.engine = "mwu", .gap = 0, .max_rounds = 3};
  // `play` solves the game and returns its rounds. `held` counts the
  // checkpoints that held a round which had not been reported.
  int held = 0;
  const auto play = [&](int fail_at, bool gaps_afterwards) {
    options.gaps = true;
    auto solver = Must(Solver::Create(game, options));
    int polls = 0;
    const InterruptScope scope([&] {
      return ++polls == fail_at ? absl::CancelledError() : absl::OkStatus();
    });
    std::vector<Round> rounds;
    while (solver->outcome() == Outcome::kUnfinished) {
      if (const auto round = solver->Step(); round.ok()) {
        if (*round != nullptr) rounds.push_back(**round);
        continue;
      }
      const std::string checkpoint = solver->Save();
      held += checkpoint.find("gaps.held") == std::string::npos ? 0 : 1;
      options.gaps = gaps_afterwards;
      solver = Must(Solver::Create(game, options));
      Must(solver->Restore(checkpoint));
    }
    return rounds;
  };
  const std::vector<Round> unbroken = play(0, true);
  for (int fail_at = 1; fail_at < 30; ++fail_at) {
    for (const bool gaps_afterwards : {true, false}) {
      const std::vector<Round> rounds = play(fail_at, gaps_afterwards);
      ASSERT_EQ(rounds.size(), unbroken.size());
      for (size_t t = 0; t < rounds.size(); ++t) {
        EXPECT_EQ(rounds[t].row.regret, unbroken[t].row.regret);
        EXPECT_EQ(rounds[t].row.regret_bound, unbroken[t].row.regret_bound);
        EXPECT_EQ(rounds[t].gap_bound, unbroken[t].gap_bound);
        if (!gaps_afterwards) continue;
        EXPECT_EQ(rounds[t].iterate_gap, unbroken[t].iterate_gap);
        EXPECT_EQ(rounds[t].average_gap, unbroken[t].average_gap);
      }
    }
  }
  EXPECT_GT(held, 0);
}

TEST(RefusedGaps, NameTheEnginesThatLearn) {
  for (const char* engine : {"auto", "exact"}) {
    SolveOptions options{.engine = engine};
    options.gaps = true;
    const Game game = RandomGame("k_set", "k_set", 1).ToGame();
    EXPECT_TRUE(Fails(Solver::Create(game, options).status(),
                      "gaps is set, but the engine"));
  }
}

}  // namespace
}  // namespace saddle::testing
