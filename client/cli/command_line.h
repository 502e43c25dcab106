// Parses the command line into a command that is ready to run.
#ifndef CLIENT_CLI_COMMAND_LINE_H_
#define CLIENT_CLI_COMMAND_LINE_H_

#include <functional>
#include <optional>
#include <string>

#include "saddle/client.h"

namespace saddle::cli {

struct Invocation {
  std::string command;
  // The server's address, which is empty for a server inside this process.
  std::string server;
  ClientOptions connection;
  // One of these is set, and holds the command's own arguments.
  std::function<absl::Status(const Client&)> run;
  std::function<absl::Status()> run_without_server;
};

// Returns the exit status if the program should end now, as after --help.
std::optional<int> ParseCommandLine(int argc, char** argv,
                                    Invocation& invocation);

}  // namespace saddle::cli

#endif  // CLIENT_CLI_COMMAND_LINE_H_
