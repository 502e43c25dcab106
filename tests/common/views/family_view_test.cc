#include "common/views/family_view.h"

#include <gtest/gtest.h>

#include <vector>

#include "tests/support/answers.h"

namespace saddle {
namespace {

using testing::FromText;

absl::Status ReserveAnything(double /*bytes*/) { return absl::OkStatus(); }

TEST(FamilyView, LabelsAnElementOfEveryFamilyEvenIfTheSetIsEmpty) {
  const auto* families =
      v1::StrategySet::descriptor()->FindOneofByName("family");
  for (int i = 0; i < families->field_count(); ++i) {
    v1::StrategySet set;
    v1::StrategySet::GetReflection()->MutableMessage(&set, families->field(i));
    EXPECT_NE(ViewOf(set)->Label(3), "") << families->field(i)->name();
    EXPECT_NE(ViewOf(set)->ChoiceText(), "") << families->field(i)->name();
    set.add_labels("own");
    EXPECT_EQ(ViewOf(set)->Label(0), "own");
  }
}

TEST(FamilyView, NamesAnElementByItsEdgeOrByItsVertex) {
  const std::string graph =
      R"(graph { num_vertices: 2 tails: 0 heads: 1 vertex_labels: ["a", "b"] })";
  const auto label = [](const std::string& set) {
    return ViewOf(FromText<v1::StrategySet>(set))->Label(0);
  };
  EXPECT_EQ(label("spanning_tree {" + graph + "}"), "a -- b");
  EXPECT_EQ(label("matching_matroid {" + graph + "}"), "a");
  EXPECT_EQ(label("gammoid { targets: 1 " + graph + "}"), "b");
}

TEST(FamilyView, LeavesOutTheImpliedVariablesOfAnIntegerProgram) {
  const auto set = FromText<v1::StrategySet>(
      "integer_program { upper: [1, 1, 1] implied: 1 }");
  EXPECT_EQ(ViewOf(set)->LineAmounts(std::vector{0.25, 0.5, 1.0}),
            (std::vector{0.25, 0.5}));
}

TEST(PathView, AddsUpArcsThatShareALabel) {
  const auto set = FromText<v1::StrategySet>(R"(path { graph {
      directed: true tails: [0, 0, 0] heads: [1, 1, 1]
      edge_labels: ["x", "y", "x"] } })");
  EXPECT_EQ(ViewOf(set)->LineAmounts(std::vector{0.25, 0.25, 0.5}),
            (std::vector{0.75, 0.25, 0.0}));
}

TEST(PathView, GivesAPlanItsRoute) {
  const v1::Game game = testing::RouteAnswer().game();
  Plans plans;
  *plans.Add() = FromText<v1::PureStrategy>("elements: [0, 1]");
  ASSERT_TRUE(ViewOf(game, 0)->CompletePlans(plans, ReserveAnything).ok());
  EXPECT_EQ(plans[0].route(), "A > B > C");
}

TEST(SequenceFormView, ListsTheChancesAtEachInformationSet) {
  // The second set follows "check", which is never played.
  const auto set = FromText<v1::StrategySet>(R"(sequence_form {
      parents: [0, 1] sizes: [2, 1] set_names: ["King", "Raised"]
      action_names: ["check", "bet", "call"] })");
  v1::Side side;
  ASSERT_TRUE(ViewOf(set)->FillOwnTable(
      FromText<v1::Strategy>("marginals: [1, 0, 1, 0]"), 10, side));
  EXPECT_EQ(side.used(), 1);
  ASSERT_EQ(side.lines_size(), 2);
  EXPECT_EQ(side.lines(0).text(), "bet 1.0000");
  EXPECT_EQ(side.lines(1).text(), "(never reached)");
}

TEST(WalkView, CoversAPlaceOnlyAsWellAsItsWorstAttack) {
  const v1::Answer answer = testing::WalkAnswer();
  const auto& marginals = answer.result().row().marginals();
  const std::vector<double> amounts(marginals.begin(), marginals.end());
  const auto view = ViewOf(answer.game(), 0);
  EXPECT_EQ(view->FirstShown(), 4);
  EXPECT_EQ(view->Label(3), "guard 1 at Ford in step 2");
  EXPECT_EQ(view->Label(6), "Camp from step 2");
  EXPECT_EQ(view->LineAmounts(amounts), (std::vector{0.75, 0.0}));
  // The layout numbers the two places the other way round.
  EXPECT_EQ(view->OnNetwork(amounts).at(0).totals, (std::vector{0.0, 0.75}));
}

TEST(WalkView, TurnsElementsIntoStopsAndBack) {
  const v1::Game game = testing::WalkAnswer().game();
  const auto view = ViewOf(game, 0);
  Plans plans;
  *plans.Add() = FromText<v1::PureStrategy>("elements: [0, 3]");
  ASSERT_TRUE(view->CompletePlans(plans, ReserveAnything).ok());
  EXPECT_EQ(plans[0].walks(0).stops(1).ShortDebugString(),
            "first_step: 1 arrive: 5 leave: 5 roads: 0");
  plans[0].clear_elements();
  ASSERT_TRUE(view->AddElements(plans[0]).ok());
  EXPECT_EQ(std::vector(plans[0].elements().begin(), plans[0].elements().end()),
            (std::vector{0, 3}));
}

}  // namespace
}  // namespace saddle
