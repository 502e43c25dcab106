// Every cell of a table is used, or a message names it.
#include <gtest/gtest.h>

#include <algorithm>
#include <numeric>
#include <random>
#include <string>
#include <vector>

#include "absl/strings/str_join.h"
#include "absl/strings/str_replace.h"
#include "tests/support/readings.h"

namespace saddle::testing {
namespace {

using Texts = std::vector<std::string>;

struct CleanTable {
  std::vector<Texts> rows;
  size_t first_number;  // The columns from this one on hold numbers.
  const char* options;
};

// Returns a random list of targets, matrix or list of edges.
CleanTable RandomTable(std::mt19937& random) {
  Texts names{"Ash",   "Birch", "Cedar", "Elm",  "Fir",
              "Hazel", "Larch", "Oak",   "Pine", "Yew"};
  std::ranges::shuffle(names, random);
  std::vector<int> numbers(988);
  std::iota(numbers.begin(), numbers.end(), 11);
  std::ranges::shuffle(numbers, random);
  auto next = numbers.begin();
  const auto number = [&] { return std::to_string(*next++); };
  const size_t count = 5 + random() % 5;
  const size_t kind = random() % 3;
  CleanTable table = std::vector<CleanTable>{
      {{Texts{"site", "value"}}, 1, "as=patrol"},
      {{{"", "wet", "dry", "cold"}}, 1, ""},
      {{{"from", "to", "km"}}, 0, "as=broadcast weight=km"}}[kind];
  for (size_t v = 0; v < count; ++v) {
    if (kind == 0) table.rows.push_back({names[v], number()});
    if (kind == 1)
      table.rows.push_back({names[v], number(), number(), number()});
    for (size_t step = 1; kind == 2 && step <= 2; ++step)
      table.rows.push_back({std::to_string(v + 1),
                            std::to_string((v + step) % count + 1), number()});
  }
  return table;
}

// Returns ways to damage row `at`, each as the text that replaces its line.
Texts Damages(const CleanTable& table, size_t at, size_t column) {
  const std::string line = absl::StrJoin(table.rows[at], ",");
  const std::string& cell = table.rows[at][column];
  Texts damages{"# " + line,
                (table.first_number == 0 && column > 0 ? "#" : "% ") + line,
                line + ",7",
                line + ",,",
                "\n" + line,
                "# checked in May\n" + line,
                "```\n" + line,
                absl::StrJoin(table.rows[0], ",") + "\n" + line,
                "Source: a survey\n" + line,
                absl::StrReplaceAll(line, {{",", ";"}})};
  for (const std::string& text :
       Texts{cell + "O", "", "#N/A", "#REF!", "n/a", cell + " km", "2024-05-01",
             '"' + cell + '"', " " + cell + "\u00a0", '"' + cell}) {
    Texts row = table.rows[at];
    row[column] = text;
    damages.push_back(absl::StrJoin(row, ","));
  }
  return damages;
}

TEST(ReadTable, GivesTheSameGameOrNamesTheLineThatIsDamaged) {
  for (int seed = 0; seed < 250; ++seed) {
    std::mt19937 random(seed);
    const CleanTable table = RandomTable(random);
    Texts lines;
    for (const Texts& row : table.rows)
      lines.push_back(absl::StrJoin(row, ","));
    const FileReading clean =
        ReadText(absl::StrJoin(lines, "\n") + "\n", table.options, "t.csv");
    ASSERT_EQ(clean.said, "");
    const size_t at = 1 + random() % (lines.size() - 1);
    const size_t column =
        table.first_number +
        random() % (table.rows[0].size() - table.first_number);
    const Texts damages = Damages(table, at, column);
    lines[at] = damages[seed % damages.size()];
    const std::string text = absl::StrJoin(lines, "\n") + "\n";
    const FileReading damaged = ReadText(text, table.options, "t.csv");
    const bool names_line =
        std::ranges::any_of(Texts{":", ",", " ", ";"}, [&](const auto& after) {
          return damaged.Says(absl::StrCat("line ", at + 1, after));
        });
    EXPECT_TRUE(names_line || damaged.Json() == clean.Json())
        << text << damaged.said;
  }
}

TEST(ReadTable, QuotesWhatCouldBeData) {
  ExpectNoted({
      {"Pump,9O\nTank,60\nGate,50\n", "as=patrol", R"(line 1, "9O")"},
      {",0\nPump,7\nTank,5\n", "as=patrol", "header"},
      {"site,value\nPump,7\nTank,5\n,12\n", "as=patrol",
       R"(line 4, "12", has no name)"},
      {"site,value\nPump,7\nPump,5\n", "as=patrol",
       R"(line 3, "Pump", is listed again)"},
      {"Farm,2024\na,5\nb,3\n", "as=patrol", "--header"},
      {"a,1\nb,2\nc,4\nGesamt,7\n", "as=patrol", "total"},
      {"% cover,Night,Day\n10,40,70\n20,65,35\n", "",
       R"(line 1, "% cover,Night,Day", is taken for a comment)"},
      {",Weather,\n,wet,dry\nwheat,6,1\nmaize,2,4\n", "",
       R"("Weather", is taken for a heading)"},
      {"sky,wet,dry\ncrop,,\nwheat,6,1\nmaize,2,4\n", "",
       R"("crop", is taken for the name)"},
  });
}

TEST(ReadTable, RefusesWhatFitsNoReading) {
  ExpectRefused({
      {"", "", "no data"},
      {"1,\"2\n3,4\n", "", "never closed"},
      {"a,1,2\nTotal,1,2\n", "", "sum of the other"},
      {"name,id\na,1\nb,2\n", "as=patrol", "--weight"},
      {"a,NaN\nb,2\nc,3\n", "as=patrol", "NaN"},
  });
}

TEST(ReadTable, ReadsMarkdownAndTheTablesOfR) {
  const FileReading fenced = ReadText(
      "```\n| | a | b |\n|---|---|---|\n| u | 1 | 0 |\n| d | 0 | 3 |\n```\n");
  EXPECT_EQ(fenced.said, "");
  EXPECT_EQ(fenced.Json(), ReadText(",a,b\nu,1,0\nd,0,3\n").Json());
  const v1::Game game = ReadText("\"a\" \"b\"\n\"1\" 1 0\n\"2\" 0 3\n").game;
  EXPECT_EQ(absl::StrJoin(game.row().labels(), " "), "1 2");
}

TEST(ReadTable, FindsTheNamesAndValuesOfTargets) {
  const v1::Game game =
      ReadText("worth,id,site\n5,1,a\n3,2,b\n", "as=patrol").game;
  EXPECT_EQ(absl::StrJoin(game.column_linear(), " "), "5 3");
  EXPECT_EQ(absl::StrJoin(game.row().labels(), " "), "a b");
}

}  // namespace
}  // namespace saddle::testing
