// saddle: the command-line client.
#include <cstdlib>
#include <iostream>
#include <map>

#include "client/cli/commands.h"
#include "client/cli/text.h"
#include "common/api/reasons.h"
#include "core/base/status.h"
#include "server/base/process.h"
#include "server/server.h"

namespace saddle::cli {
namespace {

absl::StatusOr<std::unique_ptr<server::Server>> StartEmbeddedServer(
    bool resumable) {
  server::ServerOptions options{.listen = "",
                                .limits = server::LimitsForOneUser()};
  options.limits.resumable = resumable;
  return server::Server::Start(options);
}

absl::Status Run(const Arguments& arguments) {
  const std::map<std::string, Command*> commands = {
      {"solve", Solve},         {"submit", Submit},
      {"watch", Watch},         {"result", ShowResult},
      {"cancel", Cancel},       {"resume", Resume},
      {"delete", Delete},       {"list", List},
      {"marginals", Marginals}, {"project", Project},
      {"sample", Sample},       {"lex-base", LexBase},
      {"symmetric", Symmetric}, {"symmetric-loss", SymmetricLoss},
      {"decompose", Decompose}, {"evaluate", Evaluate},
      {"learn", Learn},         {"ui", Ui},
      {"history", History}};
  if (arguments.command == "convert") return Convert(arguments);
  if (arguments.command == "inspect") return Inspect(arguments);
  Command* command = commands.at(arguments.command);
  if (arguments.server.empty()) {
    ASSIGN_OR_RETURN(const auto embedded, StartEmbeddedServer(command == Ui));
    return command(arguments,
                   Client(embedded->Connect(), {.reconnect_seconds = 0}));
  }
  const char* token = std::getenv("SADDLE_TOKEN");
  ASSIGN_OR_RETURN(
      const Client client,
      Client::Connect(arguments.server,
                      {token != nullptr ? token : "", arguments.tls,
                       arguments.tls_ca, arguments.tls_cert, arguments.tls_key,
                       arguments.reconnect_seconds}));
  return command(arguments, client);
}

bool IsBadInput(const absl::Status& status) {
  return absl::IsInvalidArgument(status) || absl::IsNotFound(status) ||
         absl::IsAlreadyExists(status) || absl::IsFailedPrecondition(status) ||
         absl::IsOutOfRange(status) || ErrorReason(status) == reason::kTooLarge;
}

}  // namespace
}  // namespace saddle::cli

int main(int argc, char** argv) {
  saddle::server::PrepareProcess("saddle");
  saddle::cli::Arguments arguments;
  if (const std::optional<int> exit_status =
          ParseArguments(argc, argv, arguments))
    return *exit_status;
  if (arguments.command != "ui") saddle::server::KeepOneHeap();
  absl::Status status = saddle::cli::Run(arguments);
  if (!std::cout.flush())
    status.Update(absl::DataLossError("cannot write to standard output."));
  if (status.ok()) return 0;
  std::cerr << "saddle: "
            << saddle::cli::Printable(std::string(status.message())) << "\n";
  return saddle::cli::IsBadInput(status) ? 2 : 1;
}
