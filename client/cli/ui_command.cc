// `saddle ui`: serves the page and the API on loopback, as saddled's HTTP port
// does. Calls go to the command's server, with the user's token.
#include <algorithm>
#include <cstdlib>
#include <future>
#include <iostream>
#include <mutex>

#include "absl/strings/ascii.h"
#include "client/cli/commands.h"
#include "client/cli/terminal.h"
#include "core/base/status.h"
#include "server/http/gateway.h"

namespace saddle::cli {
namespace {

// Without SADDLE_TOKEN, the page asks for a token if the server needs one.
absl::StatusOr<server::CallCredentials> UsersToken(
    const server::HttpClient& client) {
  const char* token = std::getenv("SADDLE_TOKEN");
  const std::string header = token != nullptr && *token != '\0'
                                 ? absl::StrCat("Bearer ", token)
                                 : client.authorization;
  // gRPC aborts on metadata that is not printable ASCII.
  if (!std::ranges::all_of(header, absl::ascii_isprint))
    return absl::UnauthenticatedError(
        "the token has characters that no token has. Check it.");
  server::CallCredentials credentials;
  if (!header.empty()) credentials.metadata["authorization"] = header;
  return credentials;
}

}  // namespace

absl::Status Ui(const UiArguments& arguments, const Client& client) {
  if (arguments.port < 0 || arguments.port > UINT16_MAX)
    return Invalid("--port is ", arguments.port,
                   ". It must be from 0 to 65535.");
  server::Resources resources(server::LimitsForOneUser());
  const auto port = server::OpenGateway(
      {.flag = "--port",
       .address = absl::StrCat("127.0.0.1:", arguments.port),
       .authenticate = UsersToken,
       .channel = client.channel(),
       .resources = &resources});
  if (!port.ok())
    return Invalid("--port is ", arguments.port,
                   ", which is in use or not allowed. Give another, or 0.");
  std::promise<void> interrupted;
  std::once_flag once;
  const OnInterrupt interrupt(
      [&] { std::call_once(once, [&] { interrupted.set_value(); }); });
  std::cout << "Open http://" << (*port)->address() << "/ (Ctrl-C stops it)\n"
            << std::flush;
  interrupted.get_future().wait();
  return absl::OkStatus();
}

}  // namespace saddle::cli
