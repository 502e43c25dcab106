#include <gtest/gtest.h>

#include "tests/support/solved_models.h"

namespace saddle::testing {
namespace {

v1::Model RouteModel(const std::string& roads, ModelOptions options = {}) {
  options.insert(options.end(), {{"from", "s"}, {"to", "t"}});
  return FileModel("roads.csv", roads, "interdiction", options);
}

TEST(Interdiction, RefusesInTheFilesOwnNames) {
  for (const auto& [end, words] :
       {std::pair{"Bathe", "Did you mean \"Bath\"?"},
        {"Cork", R"(no path from "Ayr" to "Cork")"}}) {
    EXPECT_TRUE(
        Fails(PoseFile("roads.csv", "from,to,id\nAyr,Bath,A77\nCork,Derry,N8\n",
                       "interdiction", {{"from", "Ayr"}, {"to", end}})
                  .status(),
              words));
  }
}

TEST(Interdiction, RefusesOptionsThatDoNotFit) {
  const std::vector<std::pair<ModelOptions, std::string>> cases{
      {{{"checkpoints", "3"}}, "--checkpoints is 3. It must be from 0 to 2."},
      {{{"attacks", "2"}, {"at", "junctions"}}, "--attacks is 2."},
      {{{"merge", "min"}}, "--merge does nothing without --two-way."},
      {{{"stakes", "p"}}, "--stakes needs --objective capture."},
      {{{"weight", "p"}, {"objective", "capture"}},
       "--weight is 40 for \"s -- a\". Under --objective capture"},
      {{{"weight", "p"}}, "--weight is -1 for \"a -- t\". On two-way roads"},
      {{{"length", "p"}}, "line 3: the length is -1."}};
  for (const auto& [options, words] : cases)
    EXPECT_TRUE(Fails(
        models::Pose(RouteModel("from,to,p\ns,a,40\na,t,-1\n", options), {})
            .status(),
        words));
}

TEST(Interdiction, DoesNotCallWeightsOverOneChances) {
  const v1::Result result =
      SolveModel(RouteModel("from,to,p\ns,t,40\n", {{"weight", "p"}}));
  EXPECT_TRUE(
      Mentions(std::vector{result.report().meaning()}, "not as chances"));
}

// Two checkpoints guard three parallel roads to the near end, and the one road
// on to the far end, which is worth twice as much.
TEST(Interdiction, StakesAgreeWithAClosedForm) {
  const v1::Model model =
      RouteModel("from,to,p\ns,near,1\ns,near,1\ns,near,1\nnear,t,1\n",
                 {{"to", "near"},
                  {"weight", "p"},
                  {"checkpoints", "2"},
                  {"objective", "capture"},
                  {"stakes", "prize"}});
  EXPECT_NEAR(
      SolveModel(WithNodes(model, "ends.csv", "id,prize\nnear,1\nt,2\n"))
          .lower_bound(),
      4.0 / 9, 5e-8);
}

TEST(Interdiction, NamesTheCut) {
  const v1::Report report =
      SolveModel(
          RouteModel("from,to\ns,a\ns,b\ns,c\na,m\nb,m\nc,m\nm,t\nc,t\n"))
          .report();
  EXPECT_TRUE(Mentions(std::vector{report.headline()}, "50%"));
  EXPECT_TRUE(Mentions(report.findings(), "m -- t"));
  EXPECT_TRUE(Mentions(report.findings(), "c -- t"));
}

}  // namespace
}  // namespace saddle::testing
