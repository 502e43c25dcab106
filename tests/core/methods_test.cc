// Each of `auto`'s methods alone, against enumeration.
#include <cmath>
#include <map>

#include "core/engines/policy.h"
#include "saddle/interrupt.h"
#include "saddle/solver.h"
#include "tests/support/assertions.h"
#include "tests/support/games.h"

namespace saddle::testing {
namespace {

const std::vector<SmallGame>& Games() {
  static const std::vector<SmallGame> games = SmallGames(3);
  return games;
}

// Checks that both strategies are in their sets, and earn exactly their bounds.
void ExpectSound(const SmallGame& game, const Result& result,
                 double scale = 1) {
  EXPECT_LE(game.row.listed.Violation(result.row.marginals), 1e-9);
  EXPECT_LE(game.column.listed.Violation(result.column.marginals), 1e-9);
  EXPECT_NEAR(result.upper_bound, game.Most(result.row.marginals),
              1e-9 * scale);
  EXPECT_NEAR(result.lower_bound, game.Least(result.column.marginals),
              1e-9 * scale);
}

class EveryMethod : public ::testing::TestWithParam<std::string> {
 protected:
  // The gap of the slow methods falls only about as 1/rounds.
  static SolveOptions Options() {
    const std::map<std::string, double> slow{{"alternating-mwu", 1e-4},
                                             {"cfr-pair", 1e-4}};
    const auto found = slow.find(GetParam());
    return {.engine = GetParam(),
            .relative_gap = found == slow.end() ? 1e-6 : found->second,
            .max_rounds = 20'000,
            .time_limit_seconds = 600};
  }
  static bool Serves(const SmallGame& game) {
    return Solver::Create(game.ToGame(), Options()).ok();
  }
};

TEST_P(EveryMethod, AgreesWithEnumerationAtEveryScale) {
  int served = 0;
  for (const SmallGame& unscaled : Games()) {
    if (!Serves(unscaled)) continue;
    SCOPED_TRACE(unscaled.row.family + " against " + unscaled.column.family);
    // Each game gets three of the scales from 1e-12 to 1e12, in turn.
    for (int exponent = -12 + 3 * (served++ % 3); exponent <= 12;
         exponent += 9) {
      SCOPED_TRACE(exponent);
      const double scale = std::pow(10.0, exponent);
      const SmallGame game = Rescaled(unscaled, scale);
      const Result result = Must(Solve(game.ToGame(), Options()));
      EXPECT_EQ(result.outcome, Outcome::kConverged)
          << (result.upper_bound - result.lower_bound) / scale;
      EXPECT_EQ(result.method, GetParam());
      ExpectSound(game, result, scale);
    }
  }
  EXPECT_GT(served, 0);
}

TEST_P(EveryMethod, EndsOnceItHasNothingToAdd) {
  const auto rule = std::ranges::find_if(Rules(), [](const Rule& known) {
    return known.method.name == GetParam();
  });
  // Only a direct method ends without a gap to stop at.
  if (rule->lane != Lane::kDirect) return;
  for (const SmallGame& game : Games()) {
    if (!Serves(game)) continue;
    const Result result = Must(Solve(
        game.ToGame(), {.engine = GetParam(), .gap = 0, .max_rounds = 1000}));
    EXPECT_EQ(result.outcome, Outcome::kPrecisionLimit);
  }
}

// The test uses the game, among those that the method serves, on which it polls
// most often.
TEST_P(EveryMethod, SurvivesAnInterruptionAtEveryPoll) {
  SolveOptions options = Options();
  options.max_rounds = 12;
  int polls = 0;
  int fail_at = 0;
  const auto play = [&](Solver& solver) {
    const InterruptScope scope([&] {
      return ++polls == fail_at ? absl::CancelledError() : absl::OkStatus();
    });
    absl::Status status;
    while (status.ok() && solver.outcome() == Outcome::kUnfinished)
      status = solver.Step().status();
    return status;
  };
  const SmallGame* longest = nullptr;
  int most = 0;
  for (const SmallGame& game : Games()) {
    // Cbc polls at every pivot, so its sets would always be the longest. They
    // are left to the method that `auto` gives them.
    const bool costly =
        game.row.set->traits().costly || game.column.set->traits().costly;
    if (!Serves(game) || (costly && GetParam() != "column-generation"))
      continue;
    polls = 0;
    Must(play(*Must(Solver::Create(game.ToGame(), options))));
    if (polls <= most) continue;
    most = polls;
    longest = &game;
  }
  ASSERT_NE(longest, nullptr);
  for (fail_at = 1; fail_at <= most; ++fail_at) {
    SCOPED_TRACE(fail_at);
    polls = 0;
    auto solver = Must(Solver::Create(longest->ToGame(), Options()));
    if (const absl::Status status = play(*solver); !status.ok()) {
      ASSERT_TRUE(absl::IsCancelled(status)) << status;
    }
    // After the interruption, the same solver goes on, or a new one from its
    // checkpoint.
    if (fail_at % 2 == 0) {
      const std::string checkpoint = solver->Save();
      solver = Must(Solver::Create(longest->ToGame(), Options()));
      Must(solver->Restore(checkpoint));
    }
    Must(play(*solver));
    EXPECT_EQ(solver->outcome(), Outcome::kConverged);
    ExpectSound(*longest, solver->result());
  }
}

// capture_test.cc has the one method that serves no bilinear game.
std::vector<std::string> BilinearMethods() {
  std::vector<std::string> names = MethodNames();
  std::erase(names, "capture-bracket");
  return names;
}

INSTANTIATE_TEST_SUITE_P(, EveryMethod, ::testing::ValuesIn(BilinearMethods()),
                         TestName);

// The table in docs/families.md. A family is counted as served if it is on any
// of its examples, as the row player against one item.
TEST(Engines, ServeTheFamiliesThatTheDocsSay) {
  const std::string projects = " omd-entropy";
  const std::string counts = " mwu optimistic-mwu";
  const std::string decides = " cfr cfr-predictive";
  const std::map<std::string, std::string> table{
      {"simplex", projects + counts + decides},
      {"k_set", projects + counts + decides},
      {"partition_matroid", projects + counts + decides},
      {"spanning_tree", projects + counts},
      {"linear_matroid", projects + counts},
      {"transversal_matroid", projects},
      {"matching_matroid", projects},
      {"gammoid", projects},
      {"permutahedron", projects},
      {"coverage", projects},
      {"path", projects + counts},
      {"cut", ""},
      {"perfect_matching", projects + counts},
      {"cycle_cover", projects + counts},
      {"circulation", projects + counts},
      {"degree_subgraph", projects + counts},
      {"polytope", projects},
      {"integer_program", ""},
      {"walks", ""},
      {"sequence_form", projects + counts + decides}};
  for (const std::string& family : FamilyNames()) {
    ASSERT_TRUE(table.contains(family)) << "Add a row for " << family;
    const std::string expected =
        " auto exact omd-euclidean mirror-prox" + table.at(family) + " ";
    std::vector<Game> games;
    games.reserve(6);
    for (int seed = 0; seed < 6; ++seed)
      games.push_back(RandomGame(family, "simplex", seed).ToGame());
    for (const std::string& engine : EngineNames()) {
      const bool served = std::ranges::any_of(games, [&](const Game& game) {
        return Solver::Create(game, {.engine = engine}).ok();
      });
      EXPECT_EQ(served, expected.find(" " + engine + " ") != std::string::npos)
          << family << " " << engine;
    }
  }
}

TEST(Engines, SayWhatAMethodLacks) {
  const Game game = RandomGame("cut", "simplex", 1).ToGame();
  EXPECT_TRUE(Fails(Solve(game, {.engine = "douglas-rachford"}).status(),
                    "needs projections"));
  EXPECT_TRUE(Fails(Solve(game, {.engine = "nuton"}).status(), "newton"));
}

}  // namespace

}  // namespace saddle::testing
