// Reads a file in process as `saddle convert` would, for tables of test cases.
#ifndef TESTS_SUPPORT_READINGS_H_
#define TESTS_SUPPORT_READINGS_H_

#include <gtest/gtest.h>

#include <initializer_list>
#include <string>
#include <utility>
#include <vector>

#include "absl/strings/match.h"
#include "absl/strings/str_split.h"
#include "common/formats/json/json.h"
#include "tests/support/assertions.h"
#include "tests/support/models.h"

namespace saddle::testing {

// Returns the contents of a file of the repository.
inline std::string RepositoryFile(const std::string& path) {
  return Must(formats::ReadFile(REPOSITORY_ROOT + path));
}

struct FileReading {
  // Returns the game's JSON without its title, which has the file's name.
  std::string Json() const {
    v1::Game untitled = game;
    untitled.clear_title();
    return formats::ToJson(untitled);
  }
  std::vector<double> Entries() const {
    const auto& values = game.loss().has_dense()
                             ? game.loss().dense().values()
                             : game.loss().diagonal().values();
    return {values.begin(), values.end()};
  }
  bool Says(const std::string& words) const {
    return absl::StrContains(said, words);
  }

  bool ok = false;
  v1::Game game = {};
  std::string said = {};  // The notes, or the refusal.
  std::string understood = {};
};

// `options` are as in "as=broadcast weight=km header=true".
inline FileReading ReadText(const std::string& text,
                            const std::string& options = "",
                            const std::string& name = "t.txt") {
  std::string template_name;
  ModelOptions pairs;
  for (const absl::string_view option :
       absl::StrSplit(options, ' ', absl::SkipEmpty())) {
    const std::pair<std::string, std::string> pair =
        absl::StrSplit(option, '=');
    if (pair.first == "as") template_name = pair.second;
    if (pair.first != "as") pairs.push_back(pair);
  }
  const auto posed = PoseFile(name, text, template_name, pairs);
  if (!posed.ok()) {
    EXPECT_TRUE(absl::IsInvalidArgument(posed.status())) << posed.status();
    return {.said = std::string(posed.status().message())};
  }
  FileReading reading{true, posed->game(), "", posed->report().understood()};
  for (const std::string& note : posed->report().notes())
    reading.said += note + "\n";
  return reading;
}

// A file, and words that must be among its notes or in its refusal.
struct WordsCase {
  std::string text;
  const char* options;
  const char* words;
  const char* name = "t.txt";
};

inline void ExpectSaid(bool ok, std::initializer_list<WordsCase> cases) {
  for (const auto& [text, options, words, name] : cases) {
    const FileReading reading = ReadText(text, options, name);
    EXPECT_TRUE(reading.ok == ok && reading.Says(words))
        << text << "\nwanted: " << words << "\nsaid: " << reading.said;
  }
}
inline void ExpectNoted(std::initializer_list<WordsCase> cases) {
  ExpectSaid(true, cases);
}
inline void ExpectRefused(std::initializer_list<WordsCase> cases) {
  ExpectSaid(false, cases);
}

}  // namespace saddle::testing

#endif  // TESTS_SUPPORT_READINGS_H_
