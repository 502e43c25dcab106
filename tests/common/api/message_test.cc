#include <gtest/gtest.h>

#include "common/api/message.h"

namespace saddle::testing {
namespace {

TEST(Message, KeepsItsPartsThroughAWrappedStatus) {
  const absl::Status inner = Invalid(LineNumber(3, 5), ": ", Quote(" 1\n--x"),
                                     " needs ", Flag("header"));
  const absl::Status outer = Invalid("day ", 2, ": ", MessageOf(inner), ".");
  EXPECT_EQ(outer.message(),
            "day 2: line 3, column 5: \" 1\n--x\" needs --header.");
  EXPECT_EQ(MessageOf(outer).Text([](absl::string_view) { return "it"; }),
            "day 2: line 3, column 5: \" 1\n--x\" needs it.");
  EXPECT_EQ(MessageOf(Invalid("only ", 2, " words")).Text(), "only 2 words");
}

TEST(Message, NamesCellsAndCutsQuotationsBetweenCharacters) {
  EXPECT_EQ(SheetCell(7, 28).Text(), "cell AB7");
  EXPECT_EQ(SheetCell(7, 0).Text(), "row 7");
  const std::string start(59, 'a');
  EXPECT_EQ(Quote(start + "é").Text(), "\"" + start + "...\"");
}

}  // namespace
}  // namespace saddle::testing
