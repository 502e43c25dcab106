#include "client/cli/answer.h"

#include <iostream>

#include "absl/strings/match.h"
#include "absl/strings/str_join.h"
#include "client/cli/answer_files.h"
#include "client/cli/comparisons.h"
#include "client/cli/files.h"
#include "client/cli/models.h"
#include "client/cli/text.h"
#include "client/cli/walk_files.h"
#include "common/formats/json/json.h"
#include "common/models/figures.h"
#include "core/base/status.h"

namespace saddle::cli {

namespace {

// The side whose plans go in the rota.
bool RotaIsColumn(const Arguments& arguments, const v1::Report& report) {
  return arguments.player.empty() ? report.planner() == v1::PLAYER_COLUMN
                                  : arguments.player == "column";
}

absl::Status AddMixtures(const Client& client, v1::Player player,
                         v1::Result& result) {
  v1::DecomposeSessionRequest request;
  request.set_player(player);
  request.set_id(result.session_id());
  ASSIGN_OR_RETURN(v1::DecomposeSessionResponse mixtures,
                   client.DecomposeSession(request));
  if (mixtures.has_column_guarantee())
    std::cerr
        << "saddle: the checkpoints' mixture, as listed, catches at least "
        << models::ChanceText(mixtures.column_guarantee())
        << " of trips. Their bound is for the plans of --samples and "
           "--plans.\n";
  result.mutable_row()->mutable_mixture()->Swap(mixtures.mutable_row());
  result.mutable_column()->mutable_mixture()->Swap(mixtures.mutable_column());
  return absl::OkStatus();
}

absl::StatusOr<v1::Game> SetsOf(const Client& client, const std::string& id) {
  v1::GetSessionRequest request;
  request.set_id(id);
  request.set_include_sets(true);
  ASSIGN_OR_RETURN(v1::GetSessionResponse stored, client.Get(request));
  return std::move(*stored.mutable_game());
}

absl::StatusOr<std::string> RotaFile(const Arguments& arguments,
                                     const Client& client,
                                     const v1::Result& result,
                                     const v1::SampleSessionResponse& plans) {
  const int p = RotaIsColumn(arguments, result.report()) ? 1 : 0;
  const Days& days = (p == 0 ? plans.row() : plans.column()).strategies();
  if (!absl::EndsWithIgnoreCase(arguments.plans, ".geojson"))
    return RotaCsv(days, result.report());
  ASSIGN_OR_RETURN(const v1::Game game, SetsOf(client, result.session_id()));
  RETURN_IF_ERROR(CheckOutputs(arguments, &game));
  if (!CanMapPlans(game, p))
    return Invalid("--plans is ", arguments.plans, ", but the plans of ",
                   PlayerText(result.report(), p),
                   " are not places on the network. Write a .csv file.");
  return RotaGeoJson(days, game, p);
}

}  // namespace

absl::Status PrintAnswer(const Arguments& arguments, const Client& client,
                         v1::Result result) {
  // The answer is worth printing even if its mixture is too large to list.
  absl::Status listed =
      arguments.mixture ? AddMixtures(client, v1::PLAYER_UNSPECIFIED, result)
      : result.has_unrestricted_guarantee()
          ? AddMixtures(client, result.planner(), result)
          : absl::OkStatus();
  if (arguments.samples > 0) {
    ASSIGN_OR_RETURN(auto plans,
                     DrawPlans(arguments, client, result, arguments.samples));
    *result.mutable_row()->mutable_samples() =
        std::move(*plans.mutable_row()->mutable_strategies());
    *result.mutable_column()->mutable_samples() =
        std::move(*plans.mutable_column()->mutable_strategies());
  }
  const std::string id = result.session_id();
  const std::string changed_id = result.what_if().session_id();
  // An embedded server's sessions end with this process.
  if (arguments.server.empty()) result.clear_session_id();
  if (arguments.server.empty() && result.has_what_if())
    result.mutable_what_if()->clear_session_id();
  if (arguments.json) std::cout << formats::ToJson(result) << "\n";
  if (arguments.json && arguments.output.empty()) return listed;
  ASSIGN_OR_RETURN(const v1::Game game, SetsOf(client, id));
  if (!arguments.json) PrintSummary(std::cout, game, result, arguments.top);
  if (!arguments.json && result.has_plan_guarantee())
    PrintPlanComparison(std::cout, game, result);
  if (!arguments.json && result.has_what_if()) {
    ASSIGN_OR_RETURN(const v1::Game changed, SetsOf(client, changed_id));
    PrintWhatIf(std::cout, absl::StrJoin(PlacesWithout(arguments), " and "),
                game, changed, result, arguments.top);
  }
  if (arguments.output.empty()) return listed;
  RETURN_IF_ERROR(CheckOutputs(arguments, &game));
  RETURN_IF_ERROR(WriteOutput("--output", arguments.output,
                              AnswerFile(arguments.output, game, result)));
  return listed;
}

absl::StatusOr<v1::SampleSessionResponse> DrawPlans(const Arguments& arguments,
                                                    const Client& client,
                                                    const v1::Result& result,
                                                    int count) {
  v1::SampleSessionRequest request;
  request.set_id(result.session_id());
  request.set_count(count);
  if (!arguments.player.empty())
    request.set_player(arguments.player == "row" ? v1::PLAYER_ROW
                                                 : v1::PLAYER_COLUMN);
  if (arguments.seed) request.set_seed(*arguments.seed);
  ASSIGN_OR_RETURN(v1::SampleSessionResponse plans, client.Sample(request));
  if (const double error = std::max(plans.row().marginal_error(),
                                    plans.column().marginal_error());
      error > 1e-6) {
    std::cerr << "saddle: the plans' expected frequencies are within " << error
              << " of the marginals\n";
  }
  if (!arguments.plans.empty()) {
    ASSIGN_OR_RETURN(const std::string rota,
                     RotaFile(arguments, client, result, plans));
    RETURN_IF_ERROR(WriteOutput("--plans", arguments.plans, rota));
  }
  return plans;
}

}  // namespace saddle::cli
