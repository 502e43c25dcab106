// The files that a command line names.
#ifndef CLIENT_CLI_FILES_H_
#define CLIENT_CLI_FILES_H_

#include "client/cli/arguments.h"
#include "saddle/v1/game.pb.h"

namespace saddle::cli {

// `path` is empty for a template that takes no file. Notes go to standard
// error.
absl::StatusOr<v1::Game> LoadGame(const std::string& path,
                                  const formats::ReadOptions& options);
// From the first operand, if there is one.
absl::StatusOr<v1::Game> LoadGame(const Arguments& arguments);

// Whether --output can be written, so that no long solve is wasted. `game` is
// null for plans.
absl::Status CheckOutput(const Arguments& arguments, const v1::Game* game);
bool WantsGraphMl(const Arguments& arguments);
absl::Status WriteOutput(const Arguments& arguments, const std::string& text);

}  // namespace saddle::cli

#endif  // CLIENT_CLI_FILES_H_
