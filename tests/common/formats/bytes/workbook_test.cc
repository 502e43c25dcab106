#include <gtest/gtest.h>

#include <string>

#include "common/formats/bytes/unpack.h"
#include "tests/support/assertions.h"

namespace saddle::testing {
namespace {

// Reads a workbook that has a chart sheet, and then a sheet of one row.
absl::StatusOr<std::string> WorkbookRow(const std::string& cells,
                                        const std::string& sheet = "") {
  return formats::SheetAsCsv(
      {{"xl/workbook.xml",
        "<workbook><sheets><sheet name='Plot' r:id='a'/>"
        "<sheet name='Data' r:id='b'/></sheets></workbook>"},
       {"xl/_rels/workbook.xml.rels",
        "<Relationships>"
        "<Relationship Id='a' Type='x/chartsheet' Target='plot.xml'/>"
        "<Relationship Id='b' Type='x/worksheet' Target='data.xml'/>"
        "</Relationships>"},
       {"xl/plot.xml", "<chartsheet/>"},
       {"xl/sharedStrings.xml", "<sst><si/><si><t>a_x0020_b</t></si></sst>"},
       {"xl/styles.xml",
        "<styleSheet><cellXfs><xf/><xf numFmtId='9'/></cellXfs></styleSheet>"},
       {"xl/data.xml", "<worksheet><sheetData><row>" + cells +
                           "</row></sheetData></worksheet>"}},
      {sheet, 1 << 20, [](double) { return absl::OkStatus(); }}, {});
}

TEST(Workbook, NeverReadsAChartSheet) {
  EXPECT_EQ(Must(WorkbookRow("<c><v>7</v></c>")), "\"7\"\n");
  EXPECT_TRUE(Fails(WorkbookRow("", "plot").status(), "is a chart"));
}

TEST(Workbook, TakesAnEmptySharedTextForABlank) {
  EXPECT_EQ(Must(WorkbookRow("<c t='s'/><c t='s'><v/></c><c t='s'><v>0</v></c>"
                             "<c t='s'><v>1</v></c>")),
            ",,,\"a b\"\n");
  EXPECT_TRUE(Fails(WorkbookRow("<c t='s'><v>2</v></c>").status(), "damaged"));
}

TEST(Workbook, DecodesEscapes) {
  for (const auto& [written, meant] :
       {std::pair<std::string, std::string>{"caf_x00e9_", "café"},
        {"_x005F_x0041_", "_x0041_"},
        {"_xD83D__xDE00_", "\U0001F600"},
        {"_xD83D_a", "\uFFFDa"},
        {"a_x000D__x0000_b", "ab"},
        {"_x12_ _x00G1_ _x0041", "_x12_ _x00G1_ _x0041"}}) {
    EXPECT_EQ(Must(WorkbookRow(absl::StrCat("<c t='inlineStr'><is><t>", written,
                                            "</t></is></c>"))),
              absl::StrCat("\"", meant, "\"\n"));
  }
}

TEST(Workbook, KeepsAPercentSign) {
  EXPECT_EQ(Must(WorkbookRow("<c s='1'><v>1</v></c><c s='1'><v>0.07</v></c>")),
            "\"100%\",\"7%\"\n");
}

TEST(WithSheetPlaces, ChangesPlacesAndNeverTheUsersText) {
  const std::string csv =
      "\"site\",\"value\"\n\"Tram line 4\",\"x\"\n\"Mill\"\n";
  const std::vector<std::pair<Message, std::string>> cases{
      {{LineNumber(2), ": ", Quote("Tram line 4")}, "cell A2: \"Tram line 4\""},
      {{LineNumber(2), ": ", Quote("x")}, "cell B2: \"x\""},
      {{LineNumber(3), " has no ", Quote("value")}, "cell B3 has no \"value\""},
      {{LineNumber(3), " is short. See ", Quote("value")},
       "row 3 is short. See \"value\""},
      {{SecondFileName("b.csv"), ": ", LineNumber(2)}, "\"b.csv\": line 2"}};
  for (const auto& [message, sentence] : cases)
    EXPECT_EQ(formats::WithSheetPlaces(message, csv).Text(), sentence);
}

}  // namespace
}  // namespace saddle::testing
