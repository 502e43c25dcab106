#include "common/answers/description.h"

#include <gtest/gtest.h>

#include "tests/support/answers.h"

namespace saddle::answers {
namespace {

absl::StatusOr<v1::DescribeAnswerResponse> Described(
    const v1::Answer& answer, const std::string& options) {
  auto request = testing::FromText<v1::DescribeAnswerRequest>(options);
  *request.mutable_answer() = answer;
  Meter meter;
  return Describe(request, meter);
}

TEST(Describe, ListsTheLargestAmountsAndKeepsTheOrderOfTies) {
  const auto described = Described(testing::RouteAnswer(), "top: 2").value();
  EXPECT_EQ(described.facts(0).text(), "0.5");
  const v1::Side& row = described.sides(0);
  EXPECT_EQ(row.heading(),
            "The row player (who pays) uses 3 of 3 edges, most often:");
  ASSERT_EQ(row.lines_size(), 2);
  EXPECT_EQ(row.lines(1).label(), "B -- C");
  EXPECT_EQ(described.sides(1).lines(0).ShortDebugString(),
            R"(label: "A -- C" amount: 0.5 element: 2)");
}

TEST(Describe, PutsThePlannerFirstAndTheAttackOnItsOneTarget) {
  v1::Answer answer = testing::RouteAnswer();
  *answer.mutable_result()->mutable_report() = testing::FromText<v1::Report>(
      R"(planner: PLAYER_COLUMN attacked_target: "A -- B")");
  const v1::Side side = Described(answer, "").value().sides(0);
  EXPECT_TRUE(side.omitted());
  ASSERT_EQ(side.lines_size(), 1);
  EXPECT_EQ(side.lines(0).ShortDebugString(),
            R"(label: "A -- B" amount: 1 element: 0)");
}

TEST(Describe, DrawsRoutesAsLinesAndPostsAsDots) {
  const auto described =
      Described(testing::RouteAnswer(), "include_network: true").value();
  EXPECT_EQ(described.network().graph().edge_labels(2), "A -- C");
  EXPECT_EQ(described.network().ends(0), 2);
  EXPECT_EQ(described.sides(0).layer().mark(), v1::MARK_LINE);
  EXPECT_EQ(described.sides(1).layer().mark(), v1::MARK_DOT);
}

TEST(Describe, ShowsADayOfWalksAsWordsAndTracks) {
  const auto described = Described(testing::WalkAnswer(), R"(
      include_network: true
      plays { row { mixture { elements: [0, 3, 4, 7] } } })")
                             .value();
  EXPECT_TRUE(described.network().starts_are_bases());
  EXPECT_EQ(described.sides(1).layer().mark(), v1::MARK_RING);
  const v1::Side& day = described.plays(0).sides(0);
  EXPECT_EQ(day.plan(0).text(), "Camp at 0 > Ford at 5");
  EXPECT_EQ(day.tracks(0).stops_size(), 2);
}

TEST(Describe, RefusesAPlayThatDoesNotFitTheGame) {
  for (const char* play : {"plays { row { marginals: [1] } }",
                           "plays { row { marginals: [1, nan, 0] } }",
                           "plays { row { mixture { elements: 3 } } }"}) {
    const absl::Status status =
        Described(testing::RouteAnswer(), play).status();
    EXPECT_EQ(status.message().substr(0, 10), "plays.row.") << status;
  }
}

TEST(Meter, StopsTheWorkWhenItsMemoryIsRefused) {
  Meter meter([](double) { return absl::ResourceExhaustedError("full"); });
  const absl::Status status = Guarded([&] {
    meter.Add(10'000'000);
    return absl::OkStatus();
  });
  EXPECT_EQ(status.message(), "full");
}

}  // namespace
}  // namespace saddle::answers
