#include "common/answers/comparisons.h"

#include <gtest/gtest.h>

#include "tests/support/answers.h"

namespace saddle::answers {
namespace {

TEST(CompareSweep, GivesAGainOnlyWhereTheLastSettingAloneHasChanged) {
  const auto request = testing::FromText<v1::CompareAnswersRequest>(R"(
      answers { label: "a 1, b 1" result { lower_bound: 1 upper_bound: 1 } }
      answers { label: "a 1, b 2" result { lower_bound: 3 upper_bound: 3 } }
      answers { label: "a 2, b 1" result { lower_bound: 2 upper_bound: 2 } })");
  const v1::Table table = CompareSweep(request.answers()).table();
  EXPECT_EQ(table.columns_size(), 5);
  EXPECT_EQ(table.columns(2).ShortDebugString(),
            R"(name: "GAIN" texts: "" texts: "+2" texts: "")");
}

TEST(CompareEngines, AddsUpBothPlayersRegrets) {
  const auto request = testing::FromText<v1::CompareAnswersRequest>(R"(
      answers { result { engine: "mwu" }
                latest_round { row { regret: 1 } column { regret: 0.5 } } })");
  const v1::Table table = CompareEngines(request.answers()).table();
  EXPECT_EQ(table.columns(0).texts(0), "mwu");
  EXPECT_EQ(table.columns(5).texts(0), "1.5");
  EXPECT_EQ(table.columns(6).texts(0), "");
}

TEST(CompareWhatIf, PutsTheChangedAnswerOnTheFirstNetwork) {
  // Without the first road only the direct one leads to C, and it is watched.
  const auto after = testing::FromText<v1::Answer>(R"(
      game {
        title: "roads, without A -- B"
        row { path { source: 0 target: 2 graph { num_vertices: 3
          tails: [1, 0] heads: [2, 2] vertex_labels: ["A", "B", "C"] } } }
        column { simplex { n: 2 } labels: ["B -- C", "A -- C"] }
      }
      result { status: STATUS_CONVERGED lower_bound: 1 upper_bound: 1
               row { marginals: [0, 1] } column { marginals: [0, 1] } })");
  Meter meter;
  const auto compared =
      CompareWhatIf(testing::RouteAnswer(), after, {.layer = true}, meter);
  EXPECT_EQ(compared.text(), "Without A -- B, the value goes from 0.5 to 1.");
  ASSERT_EQ(compared.closed_edges_size(), 1);
  EXPECT_EQ(compared.closed_edges(0), 0);
  EXPECT_EQ(compared.sides(0).after().layer().places(0), 2);
  EXPECT_EQ(compared.sides(1).lines(0).ShortDebugString(),
            R"(label: "A -- C" before: 0.5 after: 1 changed: true)");
}

TEST(ComparePlan, SaysWhatTodaysPlanGuaranteesAndWhereItIsWeak) {
  const auto score = testing::FromText<v1::EvaluateResponse>(
      R"(guarantee: 0 best_reply { elements: 2 route: "A > C" })");
  Meter meter;
  const auto compared =
      ComparePlan(testing::RouteAnswer(), 1,
                  testing::FromText<v1::Strategy>("marginals: [1, 0, 0]"),
                  score, {}, meter)
          .value();
  EXPECT_EQ(compared.text(),
            "Today's plan guarantees a value of at least 0, and the best plan "
            "0.5.");
  EXPECT_EQ(compared.weak_spot(), "Its weak spot: A > C.");
  EXPECT_EQ(compared.sides(1).after().plan(0).text(), "A > C");
}

}  // namespace
}  // namespace saddle::answers
