// The files that a command writes.
#ifndef CLIENT_CLI_FILES_H_
#define CLIENT_CLI_FILES_H_

#include "absl/status/status.h"
#include "client/cli/arguments.h"
#include "saddle/v1/session.pb.h"

namespace saddle::cli {

// Whether --output and --plans can be written, so that no long solve is wasted.
// `game` may be null unless NeedsNetwork().
absl::Status CheckOutputs(const Arguments& arguments, const v1::Game* game);
// Whether --output or --plans names a format that holds a network.
bool NeedsNetwork(const Arguments& arguments);
absl::Status WriteOutput(const char* flag, const std::string& path,
                         const std::string& text);

}  // namespace saddle::cli

#endif  // CLIENT_CLI_FILES_H_
