// `saddle evaluate`: how good a plan is that the user has already.
#include <iostream>

#include "absl/strings/str_format.h"
#include "client/cli/commands.h"
#include "client/cli/models.h"
#include "client/cli/plan_files.h"
#include "client/cli/text.h"
#include "common/formats/json.h"
#include "common/views/labels.h"
#include "core/base/status.h"

namespace saddle::cli {

absl::Status Evaluate(const Arguments& arguments, const Client& client) {
  ASSIGN_OR_RETURN(v1::PoseModelResponse posed, LoadGame(arguments));
  const v1::Report& report = posed.report();
  if (arguments.player.empty() && report.planner() == v1::PLAYER_UNSPECIFIED)
    return Invalid(
        "--player is not given. Say whose plan it is: row or column.");
  const bool row = arguments.player.empty() ? report.planner() == v1::PLAYER_ROW
                                            : arguments.player == "row";
  ASSIGN_OR_RETURN(std::string bytes, formats::ReadFile(arguments.plan));
  absl::StatusOr<v1::Strategy> plan =
      ReadPlan(std::move(bytes), posed.game(), row ? "row" : "column");
  if (!plan.ok()) return Invalid(arguments.plan, ": ", plan.status().message());
  v1::EvaluateRequest request;
  request.set_allocated_game(posed.release_game());
  request.set_player(row ? v1::PLAYER_ROW : v1::PLAYER_COLUMN);
  *request.mutable_strategy() = *std::move(plan);
  request.set_exploitability(arguments.exploitability ||
                             IsGameTree(request.game()));
  ASSIGN_OR_RETURN(const v1::EvaluateResponse answer, client.Evaluate(request));
  if (arguments.json) {
    std::cout << formats::ToJson(answer) << "\n";
    return absl::OkStatus();
  }
  const bool pays = row != request.game().row_maximizes();
  std::cout << absl::StrFormat(
      "This plan for %s guarantees a value of at %s %.6g.\n",
      PlayerText(report, row ? 0 : 1), pays ? "most" : "least",
      answer.guarantee());
  if (answer.has_exploitability())
    std::cout << absl::StrFormat(
        "Its exploitability, what it gives up against the best plan, is %.6g "
        "(to within %.1g).\n",
        answer.exploitability(), answer.value_gap());
  // A reply in a large tree has thousands of actions.
  constexpr int kMostListed = 30;
  v1::PureStrategy reply = answer.best_reply();
  const int left_out =
      IsGameTree(request.game()) ? reply.labels_size() - kMostListed : 0;
  if (left_out > 0)
    reply.mutable_labels()->DeleteSubrange(kMostListed, left_out);
  std::cout << "The best reply for " << PlayerText(report, row ? 1 : 0) << ": "
            << PlanText(reply)
            << (left_out > 0 ? absl::StrCat("; and ", left_out,
                                            " more, which --json lists")
                             : "")
            << "\n";
  return absl::OkStatus();
}

}  // namespace saddle::cli
