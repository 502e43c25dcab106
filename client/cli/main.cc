// saddle: the command-line client.
#include <cstdlib>
#include <iostream>
#include <utility>

#include "client/cli/command_line.h"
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

absl::Status Run(Invocation invocation) {
  if (invocation.run_without_server) return invocation.run_without_server();
  if (invocation.server.empty()) {
    // Only the page can resume a session of its own server.
    ASSIGN_OR_RETURN(const auto embedded,
                     StartEmbeddedServer(invocation.command == "ui"));
    return invocation.run(
        Client(embedded->Connect(), {.reconnect_seconds = 0}));
  }
  if (const char* token = std::getenv("SADDLE_TOKEN"))
    invocation.connection.token = token;
  ASSIGN_OR_RETURN(const Client client,
                   Client::Connect(invocation.server, invocation.connection));
  return invocation.run(client);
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
  saddle::cli::Invocation invocation;
  if (const std::optional<int> exit_status =
          ParseCommandLine(argc, argv, invocation))
    return *exit_status;
  if (invocation.command != "ui") saddle::server::KeepOneHeap();
  absl::Status status = saddle::cli::Run(std::move(invocation));
  if (!std::cout.flush())
    status.Update(absl::DataLossError("cannot write to standard output."));
  if (status.ok()) return 0;
  std::cerr << "saddle: "
            << saddle::cli::Printable(std::string(status.message())) << "\n";
  return saddle::cli::IsBadInput(status) ? 2 : 1;
}
