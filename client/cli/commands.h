// Each command prints its answer on standard output, or returns why it cannot.
#ifndef CLIENT_CLI_COMMANDS_H_
#define CLIENT_CLI_COMMANDS_H_

#include "client/cli/arguments.h"
#include "saddle/client.h"

namespace saddle::cli {

using Command = absl::Status(const Arguments& arguments, const Client& client);

Command Solve, Submit, Watch, ShowResult, Cancel, Resume, Delete, List, Sample;
Command Marginals, Project, LexBase, Symmetric, SymmetricLoss, Decompose;
Command History, Evaluate, Learn, Ui;
// These two need no server.
absl::Status Convert(const Arguments& arguments);
absl::Status Inspect(const Arguments& arguments);

// For SolveOptions and ResumeSessionRequest.
template <class Message>
void SetStoppingRules(const Arguments& arguments, Message& message) {
  if (arguments.gap) message.set_gap(*arguments.gap);
  if (arguments.relative_gap) message.set_relative_gap(*arguments.relative_gap);
  if (arguments.max_rounds) message.set_max_rounds(*arguments.max_rounds);
  if (arguments.time_limit)
    message.set_time_limit_seconds(*arguments.time_limit);
}

}  // namespace saddle::cli

#endif  // CLIENT_CLI_COMMANDS_H_
