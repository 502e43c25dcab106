#include "client/cli/files.h"

#include <unistd.h>

#include <algorithm>
#include <filesystem>
#include <fstream>
#include <iostream>

#include "absl/strings/ascii.h"
#include "absl/strings/match.h"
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

// Says whether a file with this extension may hold text of any format.
bool IsPlain(const std::string& extension) {
  return extension.empty() || extension == ".txt" || extension == ".log";
}

absl::Status CheckOutputFormat(const std::string& path, Formats formats) {
  formats.emplace_back("csv");
  for (const std::string& format : formats) {
    if (absl::EndsWithIgnoreCase(path, "." + format)) return absl::OkStatus();
  }
  return Invalid("--output is ", path,
                 ". It must end in .csv, in .graphml for a game on a graph's "
                 "edges, or in .geojson if that graph has coordinates.");
}

}  // namespace

std::string RotaFormatOf(const std::string& path) {
  const std::string extension = ExtensionOf(path);
  return extension == ".geojson" || extension == ".gpx" ? extension.substr(1)
                                                        : "csv";
}

absl::Status CheckRotaFormat(const std::string& path, const Formats& formats) {
  const std::string extension = ExtensionOf(path);
  if (IsPlain(extension) || extension == ".csv") return absl::OkStatus();
  if (RotaFormatOf(path) == "csv")
    return Invalid("--plans is ", path,
                   ". It must end in .csv, or in .geojson for a network with "
                   "coordinates, or in .gpx for walks on a map.");
  if (formats.empty() || std::ranges::count(formats, "geojson") > 0)
    return absl::OkStatus();
  if (std::ranges::count(formats, "graphml") == 0)
    return Invalid("--plans is ", path,
                   ", but this game has no network to map. Write a .csv file.");
  return Invalid("--plans is ", path,
                 ", but the junctions have no coordinates. Give them with "
                 "--nodes, or write a .csv file.");
}

bool NeedsNetwork(const std::string& output, const std::string& rota) {
  return RotaFormatOf(rota) != "csv" ||
         absl::EndsWithIgnoreCase(output, ".graphml") ||
         absl::EndsWithIgnoreCase(output, ".geojson");
}

absl::Status CheckOutputs(const Arguments& arguments, const std::string& output,
                          const std::string& rota, const Formats& formats) {
  if (!output.empty()) {
    RETURN_IF_ERROR(CheckOutputFormat(output, formats));
    if (output == rota)
      return Invalid("--output and --plans are the same file. Name two.");
  }
  RETURN_IF_ERROR(CheckRotaFormat(rota, formats));
  RETURN_IF_ERROR(CheckWritable("--output", output, arguments));
  return CheckWritable("--plans", rota, arguments);
}

void WarnOfTraceFormat(const std::string& path) {
  const std::string extension = ExtensionOf(path);
  if (IsPlain(extension) || absl::StrContains(extension, "json")) return;
  std::cerr << "saddle: --trace writes a line of JSON for each round, "
               "although its file ends in "
            << extension << "\n";
}

absl::Status WriteOutput(const char* flag, const std::string& path,
                         const std::string& text) {
  if (std::ofstream(path, std::ios::binary) << text << std::flush)
    return absl::OkStatus();
  return absl::DataLossError(
      absl::StrCat("cannot write ", flag, " ", path, ". Is the disk full?"));
}

}  // namespace saddle::cli
