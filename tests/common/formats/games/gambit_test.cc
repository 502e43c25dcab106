#include <gtest/gtest.h>

#include <string>
#include <vector>

#include "tests/support/readings.h"

namespace saddle::testing {
namespace {

TEST(Gambit, ReadsBothBodiesOfAnNfg) {
  for (const std::string name : {"payoffs.nfg", "outcomes.nfg"})
    EXPECT_EQ(
        ReadText(RepositoryFile("tests/fuzz/file_seeds/" + name)).Entries(),
        (std::vector<double>{0.1, 0, 3, 4, 2.5, 0.1}));
}

TEST(Gambit, AllowsSumsToDifferOnlyByRounding) {
  const auto tree = [](const char* payoff) {
    return absl::StrCat(R"(EFG 2 R "" { "A" "B" } p "" 1 1 "" { "l" "r" } 0 )",
                        R"(t "" 1 "" { 0.333333, )", payoff,
                        R"( } t "" 2 "" { 1, 0 })");
  };
  ExpectNoted({{tree("0.666666"), "", "rounding"}});
  EXPECT_TRUE(ReadText(R"(NFG 1 R "" { "a" "b" } { 1 2 } )"
                       "0.5 0.5 0.7 0.30000000000000004")
                  .ok);
  ExpectRefused({
      {tree("0.665667"), "", "a difference of 0.001"},
      {R"(NFG 1 R "" { "a" "b" } { 1 2 } 1 1 2 2)", "", "general-sum"},
      {R"(NFG 1 R "" { "a" "b" "c" } { 1 1 1 } 0 0 0)", "", "3 players"},
  });
}

}  // namespace
}  // namespace saddle::testing
