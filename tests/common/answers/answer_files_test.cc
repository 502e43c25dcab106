#include "common/answers/answer_files.h"

#include <gtest/gtest.h>

#include <vector>

#include "absl/strings/str_cat.h"
#include "common/answers/plan_files.h"
#include "tests/support/answers.h"

namespace saddle::answers {
namespace {

constexpr const char* kDayOfWalks = R"(
    contents: EXPORT_ROTA
    row { strategies { elements: [0, 3] walks {
      vertices: ["Camp", "Ford"]
      stops { vertex: 1 }
      stops { first_step: 1 arrive: 5 leave: 5 roads: 0 } } } })";

absl::StatusOr<v1::ExportAnswerResponse> Exported(
    const v1::Answer& answer, const std::string& name,
    const std::string& options = "") {
  auto request = testing::FromText<v1::ExportAnswerRequest>(options);
  *request.mutable_answer() = answer;
  request.set_name(name);
  Meter meter;
  return Export(request, meter);
}

v1::Strategy ReadBack(const v1::File& file, const v1::Game& game) {
  Meter meter;
  return ReadPlan(file, {game, 0, game.row_elements().count(), meter},
                  formats::Notes())
      .value();
}

TEST(Export, GuardsACellThatASpreadsheetWouldRun) {
  EXPECT_EQ(CsvText("=1+\"2\""), "\"'=1+\"\"2\"\"\"");
  EXPECT_EQ(Unguarded("'=1"), "=1");
  EXPECT_EQ(Unguarded("'s-Hertogenbosch"), "'s-Hertogenbosch");
}

TEST(Export, WritesMarginalsThatReadBackExactly) {
  for (const v1::Answer& answer :
       {testing::RouteAnswer(), testing::WalkAnswer()}) {
    const v1::File file = Exported(answer, "a.CSV").value().file();
    EXPECT_EQ(ReadBack(file, answer.game()).DebugString(),
              answer.result().row().DebugString());
  }
}

TEST(Export, WritesARotaOfWalksThatReadsBackFromEitherFormat) {
  const v1::Answer answer = testing::WalkAnswer();
  EXPECT_EQ(Exported(answer, "a.csv", kDayOfWalks).value().file().contents(),
            "\xef\xbb\xbf"
            "day,guard,place,arrive,leave\r\n"
            "1,1,\"Camp\",0,0\r\n1,1,\"Ford\",5,5\r\n");
  for (const char* name : {"a.csv", "a.geojson"}) {
    const v1::Strategy read = ReadBack(
        Exported(answer, name, kDayOfWalks).value().file(), answer.game());
    const auto& elements = read.mixture(0).elements();
    EXPECT_EQ(std::vector(elements.begin(), elements.end()),
              (std::vector{0, 3}));
  }
}

TEST(Export, WritesARouteThatReadsBackAsItsEdges) {
  const v1::Answer answer = testing::RouteAnswer();
  const v1::File file =
      Exported(answer, "a.csv",
               R"(contents: EXPORT_ROTA row { strategies { route: "A > C" } })")
          .value()
          .file();
  EXPECT_EQ(ReadBack(file, answer.game()).ShortDebugString(),
            "mixture { probability: 1 elements: 2 }");
}

TEST(Export, RefusesAFormatOrAPlanThatDoesNotSuitTheGame) {
  v1::Answer answer = testing::WalkAnswer();
  for (const char* plan :
       {"elements: 8", "walks {}", "walks { stops { first_step: 1 } }",
        R"(walks { vertices: "Camp" stops { roads: 1 } })"}) {
    const std::string rota =
        absl::StrCat("contents: EXPORT_ROTA row { strategies {", plan, "} }");
    EXPECT_TRUE(
        absl::IsInvalidArgument(Exported(answer, "a.geojson", rota).status()))
        << plan;
  }
  answer.mutable_game()->clear_layout();
  EXPECT_EQ(Exported(answer, "a.graphml").status().message(),
            R"(name is "a.graphml". For this file it must end in .csv.)");
}

}  // namespace
}  // namespace saddle::answers
