// The commands that read a request from a file and print its answer.
#include <iostream>

#include "absl/strings/str_format.h"
#include "client/cli/commands.h"
#include "client/cli/models.h"
#include "client/cli/text.h"
#include "common/formats/json/json.h"
#include "common/views/labels.h"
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

absl::Status Marginals(const MarginalsArguments& arguments,
                       const Client& client) {
  v1::MarginalsRequest request;
  RETURN_IF_ERROR(formats::ReadJsonFile(arguments.operands.front(), request));
  if (arguments.sampling.oracle_samples != 0)
    request.set_oracle_samples(arguments.sampling.oracle_samples);
  if (arguments.sampling.seed) request.set_seed(*arguments.sampling.seed);
  if (arguments.samples != 0) request.set_samples(arguments.samples);
  return Print(
      arguments, client.Marginals(request),
      [&](const v1::MarginalsResponse& response) {
        std::cout << (response.approximate()
                          ? "Approximate: an average of sampled strategies\n"
                          : absl::StrFormat("log Z = %.15g\n",
                                            response.log_partition()));
        PrintPoint(std::cout, request.set(), response.marginals());
        PrintPlans(std::cout, "\nDraws", response.samples());
      });
}

absl::Status Project(const ProjectArguments& arguments, const Client& client) {
  v1::ProjectRequest request;
  RETURN_IF_ERROR(formats::ReadJsonFile(arguments.operands.front(), request));
  if (!arguments.map.empty())
    request.set_map(arguments.map == "entropy" ? v1::MIRROR_MAP_ENTROPY
                                               : v1::MIRROR_MAP_EUCLIDEAN);
  return Print(arguments, client.Project(request), [&](const auto& response) {
    PrintPoint(std::cout, request.set(), response.point());
  });
}

absl::Status LexBase(const Arguments& arguments, const Client& client) {
  v1::LexBaseRequest request;
  RETURN_IF_ERROR(formats::ReadJsonFile(arguments.operands.front(), request));
  return Print(arguments, client.LexBase(request), [&](const auto& response) {
    PrintPoint(std::cout, request.set(), response.point());
  });
}

absl::Status Symmetric(const GameArguments& arguments, const Client& client) {
  v1::SymmetricRequest request;
  ASSIGN_OR_RETURN(v1::PoseModelResponse posed, LoadGame(arguments));
  request.set_allocated_game(posed.release_game());
  return Print(arguments, client.Symmetric(request),
               [&](const v1::SymmetricResponse& response) {
                 if (!response.exists()) {
                   std::cout << "There is no symmetric equilibrium: "
                             << Printable(response.reason()) << ".\n";
                   return;
                 }
                 std::cout << absl::StrFormat(
                     "There is a symmetric equilibrium, of value %.10g%s %s.\n",
                     response.value(),
                     response.unique() ? ". It is unique:" : ";",
                     Printable(response.reason()));
                 PrintPoint(std::cout, request.game().row(), response.point());
               });
}

absl::Status SymmetricLoss(const Arguments& arguments, const Client& client) {
  v1::SymmetricLossRequest request;
  RETURN_IF_ERROR(formats::ReadJsonFile(arguments.operands.front(), request));
  ASSIGN_OR_RETURN(const v1::SymmetricLossResponse response,
                   client.SymmetricLoss(request));
  std::cout << formats::ToJson(response.game()) << "\n";
  return absl::OkStatus();
}

absl::Status Decompose(const Arguments& arguments, const Client& client) {
  v1::DecomposeRequest request;
  RETURN_IF_ERROR(formats::ReadJsonFile(arguments.operands.front(), request));
  return Print(arguments, client.Decompose(request),
               [&](const v1::DecomposeResponse& response) {
                 const ElementLabels labels(request.set());
                 for (v1::PureStrategy strategy : response.strategies()) {
                   for (const int e : strategy.elements())
                     strategy.add_labels(labels[e]);
                   std::cout << absl::StrFormat("%16.10g  %s\n",
                                                strategy.probability(),
                                                PlanText(strategy));
                 }
               });
}

}  // namespace saddle::cli
