// The files that a command line names.
#ifndef CLIENT_CLI_FILES_H_
#define CLIENT_CLI_FILES_H_

#include "client/cli/arguments.h"
#include "saddle/v1/game.pb.h"

namespace saddle::cli {

// From the first operand, or from a template alone. Notes go to standard error.
absl::StatusOr<v1::Game> LoadGame(const Arguments& arguments);

// One for each file and each step of a sweep. All are read before any is used.
absl::StatusOr<std::vector<v1::Game>> LoadGames(const Arguments& arguments);

// Whether --output can be written, so that no long solve is wasted. `game` is
// null for plans.
absl::Status CheckOutput(const Arguments& arguments, const v1::Game* game);
bool WantsGraphMl(const Arguments& arguments);
absl::Status WriteOutput(const Arguments& arguments, const std::string& text);

}  // namespace saddle::cli

#endif  // CLIENT_CLI_FILES_H_
