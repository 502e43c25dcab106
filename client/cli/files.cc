#include "client/cli/files.h"

#include <unistd.h>

#include <filesystem>
#include <fstream>
#include <iostream>

#include "absl/strings/match.h"
#include "client/cli/commands.h"
#include "client/cli/text.h"
#include "client/formats/answers.h"
#include "client/formats/games.h"
#include "client/formats/json.h"

namespace saddle::cli {

absl::StatusOr<v1::Game> LoadGame(const std::string& path,
                                  const formats::ReadOptions& options) {
  std::string bytes;
  if (!path.empty()) {
    ASSIGN_OR_RETURN(bytes, formats::ReadFile(path));
  }
  return formats::ReadGame(path, std::move(bytes), options,
                           [](const std::string& note) {
                             std::cerr << "saddle: " << Printable(note) << "\n";
                           });
}

absl::StatusOr<v1::Game> LoadGame(const Arguments& arguments) {
  return LoadGame(arguments.operands.empty() ? "" : arguments.operands[0],
                  arguments.reading);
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
