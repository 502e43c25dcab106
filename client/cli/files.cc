#include "client/cli/files.h"

#include <unistd.h>

#include <filesystem>
#include <fstream>

#include "absl/strings/match.h"
#include "client/cli/answer_files.h"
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
  if (absl::EndsWithIgnoreCase(arguments.plans, ".geojson") &&
      game != nullptr && game->row().has_walks() &&
      (game->layout().graph().x().empty() ||
       game->layout().column_vertices_size() <
           game->row().walks().graph().num_vertices()))
    return Invalid("--plans is ", arguments.plans,
                   ", but the junctions have no coordinates. Give them with "
                   "--nodes, or write a .csv file.");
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
