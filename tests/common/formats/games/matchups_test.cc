#include <gtest/gtest.h>

#include <string>
#include <utility>
#include <vector>

#include "absl/strings/str_replace.h"
#include "tests/support/readings.h"

namespace saddle::testing {
namespace {

// Returns the rows of a table of win rates, with `mark` on the diagonal.
std::string WinRates(const char* mark) {
  return absl::StrReplaceAll("Fox,@,0.6,0.35\nOwl,0.4,@,0.7\nRam,0.65,0.3,@\n",
                             {{"@", mark}});
}

constexpr const char* kRivals = ",Fox,Owl,Ram\n";

TEST(Matchups, GiveTheSameGameInEachForm) {
  const FileReading clean = ReadText(kRivals + WinRates("0.5"));
  ASSERT_EQ(clean.said, "");
  const std::string pairs =
      "Fox,Fox,0.5\nFox,Owl,0.6\nFox,Ram,0.35\nOwl,Fox,0.4\nOwl,Owl,0.5\n"
      "Owl,Ram,0.7\nRam,Fox,0.65\nRam,Owl,0.3\nRam,Ram,0.5\n";
  std::vector<std::pair<std::string, const char*>> forms{
      {pairs, ""},
      {"deck,opponent,win_rate\n" + pairs, ""},
      {"Fox,Owl,0.6\nFox,Ram,0.35\nOwl,Fox,0.4\nOwl,Ram,0.7\nRam,Fox,0.65\nRam,"
       "Owl,0.3\n",
       "even match"},
      {"deck,versus,games,win rate\n" +
           absl::StrReplaceAll(pairs, {{",0.", ",80,0."}}),
       R"("games")"},
      {",Fox,Owl,Ram,Overall\nFox,,0.6,0.35,0.2\nOwl,0.4,,0.7,0.45\nRam,0.65,0."
       "3,,0.35\n",
       R"("Overall")"}};
  for (const char* mark : {"", "-", "—", "x", "×", "N/A", "mirror"})
    forms.emplace_back(kRivals + WinRates(mark), "even match");
  for (const auto& [text, words] : forms) {
    const FileReading reading = ReadText(text);
    EXPECT_EQ(reading.Json(), clean.Json()) << text;
    EXPECT_TRUE(reading.Says(words)) << text << reading.said;
  }
}

TEST(Matchups, NoteWhatDoesNotFit) {
  ExpectNoted({
      {kRivals + WinRates("0.5") + "Field,0.51,0.47,0.52\n", "",
       R"(line 5, "Field")"},
      {",a,b,c,d\na,-5,-5,3,-4\nb,4,-3,0,1\nc,-4,-1,-1,3\n", "",
       "is read as a strategy"},
      {",vs F,vs O,vs R\n" + WinRates("-"), "", "even match"},
      {kRivals + WinRates("0"), "", R"(line 2, "0", is on the diagonal)"},
  });
}

TEST(Matchups, NeverGuessAMissingNumber) {
  ExpectRefused({
      {"Fox,Fox,0.5\nFox,Owl,0.6\nFox,Ram,0.35\nOwl,Fox,0.4\nOwl,Owl,0.5\nOwl,"
       "Ram,0.7\nRam,Fox,0.65\n",
       "", R"(lacks "Ram" against "Owl")"},
      {",a,b,c\na,,1,5\nb,2,,1\nc,9,2,\n", "", "opposite cell"},
  });
}

}  // namespace
}  // namespace saddle::testing
