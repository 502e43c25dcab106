// The files that a command writes.
#ifndef CLIENT_CLI_FILES_H_
#define CLIENT_CLI_FILES_H_

#include <string>
#include <vector>

#include "absl/status/status.h"
#include "client/cli/arguments.h"

namespace saddle::cli {

// The extensions, without their dots, that a game's answer can be written with.
using Formats = std::vector<std::string>;

// Says whether --output or --plans names a format that holds a network.
bool NeedsNetwork(const std::string& output, const std::string& rota);
// Checks that --output and --plans can be written, so that no long solve is
// wasted. Either may be empty. `formats` is empty if the game is not known yet,
// and --output must then be a CSV file.
absl::Status CheckOutputs(const Arguments& arguments, const std::string& output,
                          const std::string& rota, const Formats& formats);
// Checks only the extension of --plans.
absl::Status CheckRotaFormat(const std::string& path, const Formats& formats);
// Warns if the extension of --trace suggests another format than JSON lines.
void WarnOfTraceFormat(const std::string& path);

absl::Status WriteOutput(const char* flag, const std::string& path,
                         const std::string& text);
// Returns "geojson" or "gpx" for a file of that kind, and otherwise "csv".
std::string RotaFormatOf(const std::string& path);

}  // namespace saddle::cli

#endif  // CLIENT_CLI_FILES_H_
