// The commands that read a request from a file and print its answer.
#include <iostream>

#include "absl/strings/str_format.h"
#include "client/cli/commands.h"
#include "client/cli/text.h"
#include "client/formats/json.h"
#include "core/base/status.h"

namespace saddle::cli {
namespace {

// Prints JSON if that was asked for, and otherwise calls `describe`.
template <class Response, class Describe>
absl::Status Print(const Arguments& arguments,
                   const absl::StatusOr<Response>& response,
                   Describe describe) {
  RETURN_IF_ERROR(response.status());
  if (arguments.json) {
    std::cout << formats::ToJson(*response) << "\n";
  } else {
    describe(*response);
  }
  return absl::OkStatus();
}

}  // namespace

absl::Status Marginals(const Arguments& arguments, const Client& client) {
  v1::MarginalsRequest request;
  RETURN_IF_ERROR(formats::ReadJsonFile(arguments.operands.front(), request));
  if (arguments.oracle_samples != 0)
    request.set_oracle_samples(arguments.oracle_samples);
  if (arguments.seed) request.set_seed(*arguments.seed);
  return Print(
      arguments, client.Marginals(request),
      [&](const v1::MarginalsResponse& response) {
        std::cout << (response.approximate()
                          ? "Approximate: an average of sampled strategies\n"
                          : absl::StrFormat("log Z = %.15g\n",
                                            response.log_partition()));
        PrintPoint(std::cout, request.set(), response.marginals());
      });
}

absl::Status Project(const Arguments& arguments, const Client& client) {
  v1::ProjectRequest request;
  RETURN_IF_ERROR(formats::ReadJsonFile(arguments.operands.front(), request));
  if (!arguments.map.empty())
    request.set_map(arguments.map == "entropy" ? v1::MIRROR_MAP_ENTROPY
                                               : v1::MIRROR_MAP_EUCLIDEAN);
  return Print(arguments, client.Project(request), [&](const auto& response) {
    PrintPoint(std::cout, request.set(), response.point());
  });
}

}  // namespace saddle::cli
