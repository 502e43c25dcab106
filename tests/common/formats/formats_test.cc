#include "common/formats/formats.h"

#include <gtest/gtest.h>
#include <iconv.h>

#include <filesystem>
#include <string>
#include <utility>
#include <vector>

#include "absl/strings/ascii.h"
#include "absl/strings/str_replace.h"
#include "tests/support/readings.h"

namespace saddle::testing {
namespace {

TEST(FindFormat, TrustsTheOptionThenTheContentsThenTheName) {
  const std::string nfg = R"(NFG 1 R "" {"a" "b"} {1 1} 0 0)";
  EXPECT_STREQ(formats::FindFormat("gml", "a.csv", nfg).name, "gml");
  EXPECT_STREQ(formats::FindFormat("", "a.csv", nfg).name, "nfg");
  EXPECT_STREQ(formats::FindFormat("", "a.GML", "1,2\n").name, "gml");
  EXPECT_STREQ(formats::FindFormat("", "a", "1,2\n").name, "table");
}

TEST(Formats, NameWhatTheyCannotRead) {
  ExpectRefused({
      {"4 4\n2 3 4\n1 3\n1 2\n1\n", "as=tree-duel", "METIS"},
      {"x X\ny Y\n#\nx y\n", "as=tree-duel", "TGF"},
      {"digraph {\na -> b\n}\n", "as=tree-duel", "DOT"},
      {"PK\3\4", "", "workbook", "m.xlsx"},
      {"{\"row\": {},\n\"column\" 3}", "", "line 2"},
      {"{\"row\":\n{\"k_set\":\n{\"size\": 3}}}", "", "line 3"},
      {"{\"row_linear\": [1,\nnull]}", "", "line 2"},
      {R"({"row_linear": [1], "rowLinear": [2]})", "", "twice"},
  });
}

v1::InspectModelResponse InspectFile(const std::filesystem::path& path) {
  return Must(
      models::Inspect(FileModel(path, Must(formats::ReadFile(path))), {}));
}

TEST(Formats, CanAllBeInspected) {
  const std::filesystem::path root = REPOSITORY_ROOT;
  for (const auto& seed :
       std::filesystem::directory_iterator(root / "tests/fuzz/file_seeds"))
    EXPECT_NE(InspectFile(seed).understood(), "") << seed;
  for (const auto& [name, best_template] :
       {std::pair{"gates.csv", "security"},
        {"targets.csv", "patrol"},
        {"volunteers.csv", "lottery"},
        {"decks.csv", ""},
        {"island_roads.csv", "interdiction"},
        {"kuhn_poker.efg", ""}})
    EXPECT_EQ(InspectFile(root / "examples" / name).templates().at(0),
              best_template);
}

std::string Encoded(std::string text, const char* encoding) {
  std::string bytes(4 * text.size() + 4, '\0');
  char* in = text.data();
  char* out = bytes.data();
  size_t left = text.size();
  size_t room = bytes.size();
  iconv_t converter = iconv_open(encoding, "UTF-8");
  iconv(converter, &in, &left, &out, &room);
  iconv_close(converter);
  EXPECT_EQ(left, 0);
  return {bytes.data(), out};
}

// Returns `text`, which ends in a newline, as editors and spreadsheets save it.
std::vector<std::string> SavedForms(const std::string& text, bool is_table) {
  const auto with = [&](const char* old, const char* replacement) {
    return absl::StrReplaceAll(text, {{old, replacement}});
  };
  std::vector<std::string> forms{
      "\ufeff" + text, with("\n", "\r\n"), with("\n", "\r"),
      std::string(absl::StripTrailingAsciiWhitespace(text)),
      "\n" + text + "\n\n\x1a"};
  for (const char* encoding : {"UTF-16", "UTF-16BE", "UTF-32", "CP1252"})
    forms.push_back(Encoded(text, encoding));
  if (!is_table) return forms;
  std::string indented = "," + with("\n", "\n,");
  indented.pop_back();
  std::string quoted =
      '"' + absl::StrReplaceAll(text, {{",", "\",\""}, {"\n", "\"\n\""}});
  quoted.pop_back();
  forms.insert(
      forms.end(),
      {with(",", ";"), absl::StrReplaceAll(text, {{",", ";"}, {".", ","}}),
       "sep=;\n" + with(",", ";"), with(",", "\t"), with(",", " , "),
       std::string(text).replace(text.find("ü"), 2, "u\u0308"),
       "Our survey\n\n" + text, "Our survey,,\n,,\n" + text,
       "# a note\n" + text, with("\n", ",,\n,,\n"), indented, quoted,
       absl::StrReplaceAll(text, {{"1000", "\"1,000\""}, {"-", "−"}}),
       with("source,target,cost", "SOURCE,Target,Cost")});
  return forms;
}

TEST(Formats, GiveTheSameGameHoweverAFileIsSaved) {
  struct Case {
    std::string name;
    std::string text;
    const char* options;
  };
  for (const auto& [name, text, options] : std::vector<Case>{
           {"m.csv", ",Zürich,Bern\nNord,1.5,-2\nSüd,0.25,1000\n", ""},
           {"e.csv",
            "source,target,cost\nZürich,Bern,1.5\nBern,Genève,2\nGenève,Zürich,"
            "0.25\nBern,Bern,7\n",
            "as=tree-duel weight=cost"},
           {"g.graphml", RepositoryFile("tests/fuzz/file_seeds/graph.graphml"),
            "as=tree-duel weight=cost"},
           {"g.gml", RepositoryFile("tests/fuzz/file_seeds/graph.gml"),
            "as=tree-duel"},
           {"g.json",
            absl::StrReplaceAll(RepositoryFile("examples/island_grid.json"),
                                {{"Mill", "Mühle"}}),
            ""}}) {
    const FileReading clean = ReadText(text, options, name);
    ASSERT_TRUE(clean.ok) << clean.said;
    for (const std::string& form : SavedForms(text, name.ends_with(".csv")))
      EXPECT_EQ(ReadText(form, options, absl::AsciiStrToUpper(name)).Json(),
                clean.Json())
          << form;
  }
}

}  // namespace
}  // namespace saddle::testing
