#include "common/answers/wording.h"

#include "absl/strings/ascii.h"
#include "absl/strings/str_cat.h"
#include "absl/strings/str_format.h"
#include "absl/strings/str_join.h"
#include "absl/strings/str_replace.h"
#include "common/views/tree_view.h"

namespace saddle::answers {
namespace {

// Turns a name such as STATUS_TIME_LIMIT into "time limit".
std::string EnumWords(const std::string& name) {
  return absl::StrReplaceAll(
      absl::AsciiStrToLower(name.substr(name.find('_') + 1)), {{"_", " "}});
}

// Returns a walk as in "Camp at 0 > Ford at 1-2 > Camp at 3".
std::string WalkText(const v1::Walk& walk) {
  return absl::StrJoin(walk.stops(), " > ",
                       [&](std::string* text, const v1::Stop& stop) {
                         absl::StrAppend(text, walk.vertices(stop.first_step()),
                                         " at ", stop.arrive());
                         if (stop.leave() > stop.arrive())
                           absl::StrAppend(text, "-", stop.leave());
                       });
}

// Returns a plan's labels, each with its amount if the set has amounts.
std::string PicksText(const v1::PureStrategy& plan) {
  std::string text;
  for (int i = 0; i < plan.labels_size(); ++i) {
    if (i == 0 && plan.labels(i) == TreeView::kStartName) continue;
    absl::StrAppend(&text, text.empty() ? "" : "; ", plan.labels(i));
    if (i < plan.amounts_size())
      absl::StrAppendFormat(&text, " = %g", plan.amounts(i));
  }
  return text.empty() ? "(nothing)" : text;
}

}  // namespace

int PlannerOf(const v1::Report& report, v1::Player chosen) {
  if (chosen == v1::PLAYER_UNSPECIFIED) chosen = report.planner();
  return chosen == v1::PLAYER_COLUMN ? 1 : 0;
}

std::string PlayerName(const v1::Report& report, int p) {
  const std::string& name =
      p == 0 ? report.row_player() : report.column_player();
  return name.empty() ? absl::StrCat(PlayerKey(p), " player") : name;
}

std::string PlayerText(const v1::Report& report, int p) {
  const bool is_proper_name =
      report.players_are_named() &&
      !(p == 0 ? report.row_player() : report.column_player()).empty();
  return (is_proper_name ? "" : "the ") + PlayerName(report, p);
}

std::string PlanWord(const v1::Report& report) {
  return report.plan_word().empty() ? "day" : report.plan_word();
}

std::string StatusText(v1::Status status) {
  return status == v1::STATUS_UNSPECIFIED ? "still running"
                                          : EnumWords(v1::Status_Name(status));
}

std::string StatusText(const v1::Session& session) {
  if (session.state() == v1::STATE_UNSPECIFIED) return "damaged";
  return session.state() == v1::STATE_FINISHED
             ? StatusText(session.result().status())
             : EnumWords(v1::State_Name(session.state()));
}

std::string GapText(const v1::Figures& figures) {
  return absl::StrFormat("%.2g", figures.upper_bound() - figures.lower_bound());
}

std::string RegretText(const v1::Round& round) {
  if (!round.row().has_regret() && !round.column().has_regret()) return "";
  return absl::StrFormat("%.4g",
                         round.row().regret() + round.column().regret());
}

std::string RegretBoundText(const v1::Round& round) {
  if (!round.row().has_regret_bound() && !round.column().has_regret_bound())
    return "";
  return absl::StrFormat(
      "%.4g", round.row().regret_bound() + round.column().regret_bound());
}

std::vector<v1::Fact> PlanLines(const v1::PureStrategy& plan) {
  if (plan.has_route()) return {MakeFact("", plan.route())};
  if (plan.walks().empty()) return {MakeFact("", PicksText(plan))};
  std::vector<v1::Fact> lines;
  for (const v1::Walk& walk : plan.walks())
    lines.push_back(
        MakeFact(absl::StrCat("Guard ", lines.size() + 1), WalkText(walk)));
  return lines;
}

v1::Fact MakeFact(const std::string& name, const std::string& text) {
  v1::Fact fact;
  fact.set_name(name);
  fact.set_text(text);
  return fact;
}

}  // namespace saddle::answers
