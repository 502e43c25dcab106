#include <gtest/gtest.h>

#include <string>
#include <vector>

#include "tests/support/solved_models.h"

namespace saddle::testing {
namespace {

constexpr char kSixVolunteers[] = "id,sex\na,f\nb,f\nc,f\nd,f\ne,m\ng,m\n";

v1::Model LotteryWithQuotas(const char* picks, const std::string& quotas) {
  v1::Model model =
      FileModel("p.csv", kSixVolunteers, "lottery", {{"picks", picks}});
  v1::ModelOption& option = *model.add_options();
  option.set_name("quotas");
  option.mutable_file()->set_name("q.csv");
  option.mutable_file()->set_contents(quotas);
  return model;
}

// Returns the lottery's game and report.
v1::PoseModelResponse PosedLottery(const v1::Model& model) {
  return Must(models::Pose(model, {}));
}

std::string PanelsOf(const v1::Model& model) {
  return PosedLottery(model).game().row().SerializeAsString();
}

TEST(Lottery, TakesAPercentageForAShareOfThePanel) {
  const std::string start = "feature,value,min,max\nsex,f,";
  for (const auto& [shares, people] : {std::pair{"0%,100%", "0,3"},
                                       {"40%,90%", "2,2"},
                                       {"50%,50%", "1,2"},
                                       {"33.333%,33.333%", "1,1"},
                                       {"100%,", "3,"},
                                       {"1,70 %", "1,2"}}) {
    const v1::Model model = LotteryWithQuotas("3", start + shares);
    EXPECT_EQ(PanelsOf(model), PanelsOf(LotteryWithQuotas("3", start + people)))
        << shares;
    EXPECT_TRUE(Mentions(PosedLottery(model).report().notes(), "rounded"));
  }
  for (const char* wrong : {"0,150%", "0.5,1"})
    EXPECT_TRUE(
        Fails(models::Pose(LotteryWithQuotas("3", start + wrong), {}).status(),
              "0% to 100%"));
}

TEST(Lottery, ReadsTheQuotasOfPublishedAssemblies) {
  EXPECT_NEAR(
      SolveModel(LotteryWithQuotas(
                     "2", "category,feature,min,max\nsex,f,1,1\nsex,m,1,1\n"))
          .lower_bound(),
      0.25, 1e-5);
}

TEST(Lottery, NotesQuotasWithOnlyAHeader) {
  EXPECT_TRUE(
      Mentions(PosedLottery(LotteryWithQuotas("2", "feature,value,min,max\n"))
                   .report()
                   .notes(),
               "only a header"));
}

// Returns how many households of several people the game has.
int SharedHouseholds(const v1::PoseModelResponse& posed) {
  return posed.game().row().integer_program().b_ub_size();
}

TEST(Lottery, JoinsAddressesThatDifferOnlyInHowTheyAreWritten) {
  struct Pair {
    const char* one;
    const char* other;
    bool same;
  };
  for (const auto& [one, other, same] :
       {Pair{"3 Elm Close", "3 ELM close,", true},
        {"Flat 1, 2 St. Elm’s", "flat 1 2 st elms", true},
        {"N1 1AA", "n11aa", true},
        {"1/23 Elm Close", "12/3 Elm Close", false},
        {"-", "?", false}}) {
    const v1::PoseModelResponse posed = Must(PoseFile(
        "p.csv",
        absl::StrCat("id,home\na,\"", one, "\"\nb,\"", other, "\"\nc,Mill\n"),
        "lottery", {{"picks", "2"}, {"one-per", "home"}}));
    EXPECT_EQ(SharedHouseholds(posed), same ? 1 : 0) << one;
    EXPECT_EQ(
        static_cast<bool>(Mentions(posed.report().notes(), "one household")),
        same);
    EXPECT_FALSE(Mentions(posed.report().notes(), other));
  }
}

TEST(Lottery, TakesAHouseholdFromSeveralColumns) {
  const std::string people =
      "id,street,code,\"town, county\"\n"
      "a,1 Top,N1,x\nb,1 Top,N1,y\nc,1 Top,S4,x\nd,5 Low,N1,y\n";
  for (ModelOptions options :
       {ModelOptions{{"one-per", "street"}, {"one-per", "code"}},
        ModelOptions{{"one-per", "street, code"}}}) {
    options.emplace_back("picks", "3");
    EXPECT_NEAR(SolveModel(FileModel("p.csv", people, "lottery", options))
                    .lower_bound(),
                0.5, 1e-5);
  }
  EXPECT_EQ(SharedHouseholds(
                Must(PoseFile("p.csv", people, "lottery",
                              {{"picks", "2"}, {"one-per", "town, county"}}))),
            2);
}

TEST(Lottery, NoticesAStrayComma) {
  const std::string start =
      "id,home,remark\na,Mill,\nb,Farm,late\nc,3, Elm Close,";
  EXPECT_TRUE(
      Mentions(Must(PoseFile("p.csv", start, "lottery", {{"picks", "2"}}))
                   .report()
                   .notes(),
               "line 4 has more cells"));
  EXPECT_TRUE(Fails(
      PoseFile("p.csv", start + "late", "lottery", {{"picks", "2"}}).status(),
      "line 4: there are 4 cells"));
}

}  // namespace
}  // namespace saddle::testing
