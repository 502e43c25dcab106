// What a command line asks of a solve, apart from the game.
#ifndef CLIENT_CLI_SOLVE_OPTIONS_H_
#define CLIENT_CLI_SOLVE_OPTIONS_H_

#include <vector>

#include "absl/status/statusor.h"
#include "client/cli/arguments.h"
#include "saddle/v1/session.pb.h"

namespace saddle::cli {

// One for each engine. Among several, an option for learning goes only to those
// that take it. If none does, they all get it, and the server says why not.
std::vector<v1::SolveOptions> OptionsOf(const Arguments& arguments);

// What --start names.
absl::StatusOr<v1::Start> ReadStart(const std::string& path);

}  // namespace saddle::cli

#endif  // CLIENT_CLI_SOLVE_OPTIONS_H_
