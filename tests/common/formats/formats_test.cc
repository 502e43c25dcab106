#include "common/formats/formats.h"

#include <gtest/gtest.h>

namespace saddle::testing {
namespace {

TEST(FindFormat, TrustsTheOptionThenTheContentsThenTheName) {
  const std::string nfg = R"(NFG 1 R "" {"a" "b"} {1 1} 0 0)";
  EXPECT_STREQ(formats::FindFormat("gml", "a.csv", nfg).name, "gml");
  EXPECT_STREQ(formats::FindFormat("", "a.csv", nfg).name, "nfg");
  EXPECT_STREQ(formats::FindFormat("", "a.GML", "1,2\n").name, "gml");
  EXPECT_STREQ(formats::FindFormat("", "a", "1,2\n").name, "table");
}

}  // namespace
}  // namespace saddle::testing
