#include <gtest/gtest.h>

#include "common/formats/bytes/unpack.h"

namespace saddle::testing {
namespace {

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
