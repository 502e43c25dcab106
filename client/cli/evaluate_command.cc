// `saddle evaluate`: how good a plan is that the user has already.
#include <iostream>

#include "absl/strings/str_format.h"
#include "client/cli/commands.h"
#include "client/cli/models.h"
#include "client/cli/text.h"
#include "common/answers/wording.h"
#include "common/formats/json/json.h"
#include "common/models/figures.h"
#include "common/models/wording.h"
#include "common/views/tree_view.h"
#include "core/base/status.h"

namespace saddle::cli {

absl::Status Evaluate(const EvaluateArguments& arguments,
                      const Client& client) {
  ASSIGN_OR_RETURN(v1::PoseModelResponse posed, LoadGame(arguments));
  const v1::Report report = posed.report();
  if (arguments.player == v1::PLAYER_UNSPECIFIED &&
      report.planner() == v1::PLAYER_UNSPECIFIED)
    return Invalid(
        "--player is not given. Say whose plan it is: row or column.");
  const int p = answers::PlannerOf(report, arguments.player);
  ASSIGN_OR_RETURN(
      v1::EvaluateRequest request,
      ScoreRequest(arguments.plan, p, std::move(*posed.mutable_game())));
  request.set_exploitability(arguments.exploitability ||
                             IsGameTree(request.game()));
  ASSIGN_OR_RETURN(const v1::EvaluateResponse answer, client.Evaluate(request));
  if (arguments.json) {
    std::cout << formats::ToJson(answer) << "\n";
    return absl::OkStatus();
  }
  const bool pays = (p == 0) != request.game().row_maximizes();
  std::cout << absl::StrFormat(
      "This plan for %s guarantees a value of at %s %s.\n",
      Printable(answers::PlayerText(report, p)), pays ? "most" : "least",
      models::GuaranteeText(answer.guarantee(), pays));
  if (answer.has_exploitability())
    std::cout << absl::StrFormat(
        "Its exploitability, what it gives up against the best plan, is %.6g "
        "(to within %s).\n",
        answer.exploitability(),
        models::Figure(answer.value_gap(), models::Rounding::kUp, 1));
  // A reply in a large tree has thousands of actions.
  constexpr int kMostListed = 30;
  v1::PureStrategy reply = answer.best_reply();
  const int left_out =
      IsGameTree(request.game()) ? reply.labels_size() - kMostListed : 0;
  if (left_out > 0)
    reply.mutable_labels()->DeleteSubrange(kMostListed, left_out);
  std::cout << "The best reply for "
            << Printable(answers::PlayerText(report, 1 - p)) << ": "
            << PlanText(reply)
            << (left_out > 0 ? absl::StrCat("; and ", left_out,
                                            " more, which --json lists")
                             : "")
            << "\n";
  return absl::OkStatus();
}

}  // namespace saddle::cli
