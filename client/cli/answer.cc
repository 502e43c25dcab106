#include "client/cli/answer.h"

#include <iostream>

#include "client/cli/files.h"
#include "client/cli/text.h"
#include "client/formats/answers.h"
#include "client/formats/json.h"
#include "core/base/status.h"

namespace saddle::cli {

absl::Status PrintAnswer(const Arguments& arguments, const Client& client,
                         v1::Result result) {
  if (arguments.samples > 0) {
    ASSIGN_OR_RETURN(
        auto plans,
        DrawPlans(arguments, client, result.session_id(), arguments.samples));
    *result.mutable_row()->mutable_samples() =
        std::move(*plans.mutable_row()->mutable_strategies());
    *result.mutable_column()->mutable_samples() =
        std::move(*plans.mutable_column()->mutable_strategies());
  }
  v1::GetSessionRequest request;
  request.set_id(result.session_id());
  request.set_include_sets(true);
  // An embedded server's session ends with this process.
  if (arguments.server.empty()) result.clear_session_id();
  if (arguments.json) std::cout << formats::ToJson(result) << "\n";
  if (arguments.json && arguments.output.empty()) return absl::OkStatus();
  ASSIGN_OR_RETURN(const v1::GetSessionResponse stored, client.Get(request));
  const v1::Game& game = stored.game();
  if (!arguments.json) PrintSummary(std::cout, game, result, arguments.top);
  if (arguments.output.empty()) return absl::OkStatus();
  RETURN_IF_ERROR(CheckOutput(arguments, &game));
  return WriteOutput(arguments, WantsGraphMl(arguments)
                                    ? formats::AnswerGraphMl(game, result)
                                    : formats::AnswerCsv(game, result));
}

absl::StatusOr<v1::SampleSessionResponse> DrawPlans(const Arguments& arguments,
                                                    const Client& client,
                                                    const std::string& id,
                                                    int count) {
  v1::SampleSessionRequest request;
  request.set_id(id);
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
  return plans;
}

}  // namespace saddle::cli
