#include "client/cli/files.h"

#include <unistd.h>

#include <filesystem>
#include <fstream>
#include <iostream>

#include "absl/strings/ascii.h"
#include "absl/strings/match.h"
#include "client/cli/answer_files.h"
#include "common/views/network_view.h"
#include "core/base/status.h"

namespace saddle::cli {
namespace {

absl::Status CheckWritable(const char* flag, const std::string& path,
                           const Arguments& arguments) {
  if (path.empty()) return absl::OkStatus();
  std::error_code unused;
  for (const std::string& operand : arguments.operands) {
    if (std::filesystem::equivalent(operand, path, unused))
      return Invalid(flag, " is ", path,
                     ", which is the input. Name another file.");
  }
  const std::filesystem::path folder =
      std::filesystem::absolute(path, unused).parent_path();
  if (access(
          std::filesystem::exists(path, unused) ? path.c_str() : folder.c_str(),
          W_OK) == 0)
    return absl::OkStatus();
  return Invalid(flag, " is ", path,
                 ", which cannot be written. Check its folder.");
}

std::string ExtensionOf(const std::string& path) {
  return absl::AsciiStrToLower(
      std::filesystem::path(path).extension().string());
}

// Whether a file with this extension may hold text of any format.
bool IsPlain(const std::string& extension) {
  return extension.empty() || extension == ".txt" || extension == ".log";
}

absl::Status CheckPlansFormat(const std::string& path, const v1::Game* game) {
  const std::string extension = ExtensionOf(path);
  if (IsPlain(extension) || extension == ".csv") return absl::OkStatus();
  if (extension != ".geojson")
    return Invalid("--plans is ", path,
                   ". It must end in .csv, or in .geojson for a network with "
                   "coordinates.");
  if (game == nullptr) return absl::OkStatus();
  const v1::Graph* graph = NetworkView(*game).graph();
  if (graph == nullptr)
    return Invalid("--plans is ", path,
                   ", but this game has no network to map. Write a .csv file.");
  if (graph->x().empty())
    return Invalid("--plans is ", path,
                   ", but the junctions have no coordinates. Give them with "
                   "--nodes, or write a .csv file.");
  return absl::OkStatus();
}

}  // namespace

bool NeedsNetwork(const Arguments& arguments) {
  return absl::EndsWithIgnoreCase(arguments.plans, ".geojson") ||
         absl::EndsWithIgnoreCase(arguments.output, ".graphml") ||
         absl::EndsWithIgnoreCase(arguments.output, ".geojson");
}

absl::Status CheckOutputs(const Arguments& arguments, const v1::Game* game) {
  if (!arguments.output.empty()) {
    RETURN_IF_ERROR(CheckAnswerFormat(arguments.output, game));
    if (arguments.output == arguments.plans)
      return Invalid("--output and --plans are the same file. Name two.");
  }
  RETURN_IF_ERROR(CheckPlansFormat(arguments.plans, game));
  if (const std::string extension = ExtensionOf(arguments.trace);
      !IsPlain(extension) && !absl::StrContains(extension, "json"))
    std::cerr << "saddle: --trace writes a line of JSON for each round, "
                 "although its file ends in "
              << extension << "\n";
  RETURN_IF_ERROR(CheckWritable("--output", arguments.output, arguments));
  return CheckWritable("--plans", arguments.plans, arguments);
}

absl::Status WriteOutput(const char* flag, const std::string& path,
                         const std::string& text) {
  if (std::ofstream(path, std::ios::binary) << text << std::flush)
    return absl::OkStatus();
  return absl::DataLossError(
      absl::StrCat("cannot write ", flag, " ", path, ". Is the disk full?"));
}

}  // namespace saddle::cli
