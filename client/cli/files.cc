#include "client/cli/files.h"

#include <unistd.h>

#include <filesystem>
#include <fstream>
#include <iostream>
#include <set>
#include <tuple>
#include <utility>

#include "absl/strings/match.h"
#include "client/cli/commands.h"
#include "client/cli/text.h"
#include "client/formats/answers.h"
#include "client/formats/games.h"
#include "client/formats/json.h"
#include "client/formats/utf8.h"

namespace saddle::cli {

namespace {

void Tell(const std::string& note) {
  std::cerr << "saddle: " << Printable(note) << "\n";
}

absl::StatusOr<std::string> BytesOf(const std::string& path) {
  if (path.empty()) return "";
  return formats::ReadFile(path);
}

}  // namespace

absl::StatusOr<v1::Game> LoadGame(const Arguments& arguments) {
  const std::string path =
      arguments.operands.empty() ? "" : arguments.operands[0];
  ASSIGN_OR_RETURN(std::string bytes, BytesOf(path));
  return formats::ReadGame(path, std::move(bytes), arguments.reading, Tell);
}

absl::StatusOr<std::vector<v1::Game>> LoadGames(const Arguments& arguments) {
  std::vector<formats::ReadOptions> steps{arguments.reading};
  for (const auto& [option, member, last] :
       {std::tuple{"--guards", &formats::ReadOptions::guards,
                   arguments.last_guards},
        {"--attacks", &formats::ReadOptions::attacks,
         arguments.last_attacks}}) {
    if (!last) continue;
    const int64_t first = *(arguments.reading.*member);
    if (*last < first || (*last - first + 1) * std::ssize(steps) > 10'000)
      return Invalid(option, " is ", first, "..", *last,
                     ". A sweep must go upward, to the limit of 10,000 games.");
    for (formats::ReadOptions step : std::exchange(steps, {})) {
      for (int64_t value = first; value <= *last; ++value) {
        step.*member = static_cast<int>(value);
        steps.push_back(step);
      }
    }
  }
  std::vector<v1::Game> games;
  std::set<std::string> said;
  const formats::Notes note = [&](const std::string& text) {
    if (said.insert(text).second) Tell(text);
  };
  for (const std::string& path : arguments.operands.empty()
                                     ? std::vector<std::string>{""}
                                     : arguments.operands) {
    ASSIGN_OR_RETURN(const std::string bytes, BytesOf(path));
    for (const formats::ReadOptions& step : steps) {
      ASSIGN_OR_RETURN(games.emplace_back(),
                       formats::ReadGame(path, bytes, step, note));
      if (games.back().title().empty() && arguments.operands.size() > 1 &&
          formats::IsUtf8(path))
        games.back().set_title(std::filesystem::path(path).filename());
    }
  }
  return games;
}

absl::Status Convert(const Arguments& arguments) {
  ASSIGN_OR_RETURN(const v1::Game game, LoadGame(arguments));
  std::cout << formats::ToJson(game) << "\n";
  return absl::OkStatus();
}

bool WantsGraphMl(const Arguments& arguments) {
  return absl::EndsWithIgnoreCase(arguments.output, ".graphml");
}

absl::Status CheckOutput(const Arguments& arguments, const v1::Game* game) {
  const std::string& path = arguments.output;
  if (path.empty()) return absl::OkStatus();
  const bool graph = game != nullptr && formats::PlayedGraph(*game) != nullptr;
  if (!absl::EndsWithIgnoreCase(path, ".csv") &&
      !(graph && WantsGraphMl(arguments)))
    return Invalid(
        "--output is ", path,
        ". It must end in .csv, or in .graphml for a game on a graph's edges.");
  std::error_code unused;
  for (const std::string& operand : arguments.operands) {
    if (std::filesystem::equivalent(operand, path, unused))
      return Invalid("--output is ", path,
                     ", which is the input. Name another file.");
  }
  const std::filesystem::path folder =
      std::filesystem::absolute(path, unused).parent_path();
  if (access(
          std::filesystem::exists(path, unused) ? path.c_str() : folder.c_str(),
          W_OK) == 0)
    return absl::OkStatus();
  return Invalid("--output is ", path,
                 ", which cannot be written. Check its folder.");
}

absl::Status WriteOutput(const Arguments& arguments, const std::string& text) {
  if (std::ofstream(arguments.output, std::ios::binary) << text << std::flush)
    return absl::OkStatus();
  return absl::DataLossError("cannot write --output " + arguments.output +
                             ". Is the disk full?");
}

}  // namespace saddle::cli
