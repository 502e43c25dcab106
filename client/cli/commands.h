// Each command prints its answer on standard output, or returns why it cannot.
#ifndef CLIENT_CLI_COMMANDS_H_
#define CLIENT_CLI_COMMANDS_H_

#include "client/cli/arguments.h"
#include "saddle/client.h"

namespace saddle::cli {

template <class ItsArguments>
using Command = absl::Status(const ItsArguments& arguments,
                             const Client& client);

Command<SolveArguments> Solve;
Command<SubmitArguments> Submit;
Command<EvaluateArguments> Evaluate;
Command<WatchArguments> Watch;
Command<HistoryArguments> History;
Command<ResultArguments> ShowResult;
Command<ResumeArguments> Resume;
Command<SampleArguments> Sample;
Command<ListArguments> List;
Command<MarginalsArguments> Marginals;
Command<ProjectArguments> Project;
Command<GameArguments> Symmetric;
Command<LearnArguments> Learn;
Command<UiArguments> Ui;
Command<Arguments> Cancel, Delete, LexBase, SymmetricLoss, Decompose;
// These two need no server.
absl::Status Convert(const GameArguments& arguments);
absl::Status Inspect(const GameArguments& arguments);

}  // namespace saddle::cli

#endif  // CLIENT_CLI_COMMANDS_H_
