#include "client/cli/answer.h"

#include <iostream>

#include "client/cli/text.h"
#include "client/formats/json.h"
#include "core/base/status.h"

namespace saddle::cli {

absl::Status PrintAnswer(const Arguments& arguments, const Client& client,
                         v1::Result result) {
  v1::GetSessionRequest request;
  request.set_id(result.session_id());
  request.set_include_sets(true);
  // An embedded server's session ends with this process.
  if (arguments.server.empty()) result.clear_session_id();
  if (arguments.json) {
    std::cout << formats::ToJson(result) << "\n";
    return absl::OkStatus();
  }
  ASSIGN_OR_RETURN(const v1::GetSessionResponse stored, client.Get(request));
  PrintSummary(std::cout, stored.game(), result, arguments.top);
  return absl::OkStatus();
}

}  // namespace saddle::cli
