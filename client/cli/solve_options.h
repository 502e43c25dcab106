// What a command line asks of a solve, apart from the game.
#ifndef CLIENT_CLI_SOLVE_OPTIONS_H_
#define CLIENT_CLI_SOLVE_OPTIONS_H_

#include <vector>

#include "absl/status/statusor.h"
#include "client/cli/arguments.h"
#include "saddle/v1/session.pb.h"

namespace saddle::cli {

// Copies the flags into a SolveOptions or a ResumeSessionRequest.
template <class Message>
void SetStoppingRules(const StoppingFlags& flags, Message& message) {
  if (flags.gap) message.set_gap(*flags.gap);
  if (flags.relative_gap) message.set_relative_gap(*flags.relative_gap);
  if (flags.max_rounds) message.set_max_rounds(*flags.max_rounds);
  if (flags.time_limit) message.set_time_limit_seconds(*flags.time_limit);
}

// Returns the options for each engine. `planner` is whom --max-plans limits.
// Among several, an option for learning goes only to those that take it. If
// none does, they all get it, and the server says why not.
std::vector<v1::SolveOptions> OptionsOf(
    const SolverFlags& flags, v1::Player planner = v1::PLAYER_UNSPECIFIED);

// Reads the earlier answer that --start names.
absl::StatusOr<v1::Start> ReadStart(const std::string& path);

}  // namespace saddle::cli

#endif  // CLIENT_CLI_SOLVE_OPTIONS_H_
