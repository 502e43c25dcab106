#include "common/answers/comparisons.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <map>
#include <utility>
#include <vector>

#include "absl/strings/str_cat.h"
#include "absl/strings/str_format.h"
#include "absl/strings/str_join.h"
#include "common/answers/checks.h"
#include "common/answers/wording.h"
#include "common/models/figures.h"
#include "common/views/family_view.h"
#include "common/views/network_view.h"
#include "core/base/status.h"

namespace saddle::answers {
namespace {

// The sentence on a plan's weak spot names at most this many of its elements.
constexpr int kMostNamed = 12;

// A cell of a table. The column of an optional one is left out if all its cells
// are empty.
struct TableCell {
  const char* heading;
  std::string text;
  bool optional = false;
};

v1::Table TableOf(const std::vector<std::vector<TableCell>>& rows) {
  v1::Table table;
  for (size_t j = 0; j < rows[0].size(); ++j) {
    const auto is_empty = [j](const auto& row) { return row[j].text.empty(); };
    if (rows[0][j].optional && std::ranges::all_of(rows, is_empty)) continue;
    v1::Column& column = *table.add_columns();
    column.set_name(rows[0][j].heading);
    for (const auto& row : rows) column.add_texts(row[j].text);
  }
  return table;
}

// Returns the number that a sweep follows. In a security game that is what the
// plan earns the defender, which is known exactly.
v1::Figures SweptFigures(const v1::Result& result) {
  if (!result.report().has_defender_value()) return models::FiguresOf(result);
  v1::Result earned;
  earned.set_lower_bound(result.report().defender_value());
  earned.set_upper_bound(result.report().defender_value());
  return models::FiguresOf(earned);
}

// Says whether two steps of a sweep differ only in their last setting.
bool Follows(const v1::Answer& before, const v1::Answer& step) {
  const auto stem = [](const std::string& label) {
    return label.substr(0, label.rfind(' '));
  };
  return stem(before.label()) == stem(step.label());
}

// Returns the opening words of a what-if, as in "Without the bridge".
std::string WhatWasLeftOut(const v1::Answer& changed) {
  if (!changed.label().empty()) return "Without " + changed.label();
  const std::string& title = changed.game().title();
  const std::string option = ", without ";
  const size_t start = title.find(option);
  return start == std::string::npos
             ? "With that change"
             : "Without " + title.substr(start + option.size());
}

std::string WhatIfText(const v1::Result& before, const v1::Answer& changed) {
  const v1::Result& after = changed.result();
  const v1::Figures figures = models::FiguresOf(after);
  std::string text =
      absl::StrCat(WhatWasLeftOut(changed), ", the value ",
                   models::ValueChange(models::FiguresOf(before), figures));
  if (after.status() != v1::STATUS_CONVERGED)
    absl::StrAppend(&text, " (", StatusText(after.status()), ", gap ",
                    GapText(figures), ")");
  absl::StrAppend(&text, ".");
  if (!figures.plans().empty())
    absl::StrAppend(&text, " After the change, ", figures.plans(), ".");
  if (!after.report().headline().empty())
    absl::StrAppend(&text, " ", after.report().headline());
  return text;
}

// Compares player p's strategy in `before` with its `strategy` in the game of
// `after`. Lines are matched by label, since that game may have fewer elements.
v1::SideChange CompareSide(const v1::Answer& before, const v1::Answer& after,
                           int p, const v1::Strategy& strategy, Detail detail,
                           Meter& meter) {
  std::map<std::string, std::array<double, 2>> by_label;
  const auto add = [&](int when, const v1::Game& game,
                       const v1::Strategy& played) {
    const auto view = ViewOf(game, p);
    const std::vector<double> amounts = view->LineAmounts(MarginalsOf(played));
    for (int i = 0; i < std::ssize(amounts); ++i) {
      if (std::abs(amounts[i]) < kLeastShown) continue;
      const v1::Line line = view->LineAt(i);
      meter.Add(line.label().size());
      by_label[line.label()][when] += amounts[i];
    }
  };
  add(0, before.game(), PlayedStrategy(before, p));
  add(1, after.game(), strategy);
  std::vector<std::pair<std::string, std::array<double, 2>>> lines(
      by_label.begin(), by_label.end());
  const auto size = [](const auto& line) {
    return std::round(1e4 * std::abs(line.second[1] - line.second[0]));
  };
  std::ranges::stable_sort(lines, std::greater(), size);
  lines.resize(std::min<size_t>(detail.top, lines.size()));
  v1::SideChange change;
  for (const auto& line : lines) {
    v1::LineChange& added = *change.add_lines();
    added.set_label(line.first);
    added.set_before(line.second[0]);
    added.set_after(line.second[1]);
    added.set_changed(size(line) > 0);
  }
  *change.mutable_after() = DescribeSide(after, p, strategy, detail, meter);
  change.set_player(change.after().player());
  return change;
}

// Renumbers the edges in the response's layers, from those of `part` to those
// of `whole`, and lists the edges that `part` lacks. Closing roads keeps the
// vertices, and the order of the other roads. If the two networks are not
// related in that way, the layers are dropped.
void MoveLayers(const v1::Graph& whole, const v1::Graph& part,
                v1::CompareAnswersResponse& response) {
  std::vector<int> kept;
  for (int e = 0; e < whole.tails_size(); ++e) {
    const auto next = static_cast<int>(kept.size());
    if (next < part.tails_size() && part.tails(next) == whole.tails(e) &&
        part.heads(next) == whole.heads(e)) {
      kept.push_back(e);
    } else {
      response.add_closed_edges(e);
    }
  }
  const bool related = std::ssize(kept) == part.tails_size() &&
                       part.num_vertices() <= whole.num_vertices();
  if (!related) response.clear_closed_edges();
  for (v1::SideChange& change : *response.mutable_sides()) {
    v1::Side& side = *change.mutable_after();
    if (!related) side.clear_layer();
    if (!side.has_layer() || side.layer().on_vertices()) continue;
    for (int& edge : *side.mutable_layer()->mutable_places()) edge = kept[edge];
  }
}

std::string WeakSpotText(v1::PureStrategy reply) {
  auto& labels = *reply.mutable_labels();
  if (labels.size() > kMostNamed)
    labels.DeleteSubrange(kMostNamed, labels.size() - kMostNamed);
  std::vector<std::string> texts;
  for (const v1::Fact& line : PlanLines(reply)) texts.push_back(line.text());
  return absl::StrCat("Its weak spot: ", absl::StrJoin(texts, " and "), ".");
}

}  // namespace

v1::CompareAnswersResponse CompareSweep(const Answers& steps) {
  const v1::Report& last = steps.rbegin()->result().report();
  std::vector<std::vector<TableCell>> rows;
  for (int i = 0; i < steps.size(); ++i) {
    const v1::Result& result = steps[i].result();
    const v1::Figures figures = models::FiguresOf(result);
    const v1::Figures value = SweptFigures(result);
    const std::string gain =
        i > 0 && Follows(steps[i - 1], steps[i])
            ? models::ValueGain(SweptFigures(steps[i - 1].result()), value)
            : "";
    const std::string capture =
        result.report().has_capture_chance()
            ? models::ChanceText(result.report().capture_chance())
            : "";
    rows.push_back({{"WITH", steps[i].label()},
                    {last.has_defender_value() ? "DEFENDER'S VALUE" : "VALUE",
                     models::BriefValue(value)},
                    {"GAIN", gain},
                    {"GAP", GapText(figures)},
                    {"STATUS", StatusText(result.status())},
                    {"CAPTURE AT LEAST", capture, /*optional=*/true},
                    {"PLANS", figures.plans(), /*optional=*/true}});
  }
  v1::CompareAnswersResponse response;
  *response.mutable_table() = TableOf(rows);
  response.set_text(last.has_defender_value()
                        ? "The value is the defender's expected payoff under "
                          "each step's plan."
                        : last.meaning());
  return response;
}

v1::CompareAnswersResponse CompareEngines(const Answers& runs) {
  std::vector<std::vector<TableCell>> rows;
  for (const v1::Answer& run : runs) {
    const v1::Result& result = run.result();
    const v1::Figures figures = models::FiguresOf(result);
    rows.push_back(
        {{"ENGINE", run.label().empty() ? result.engine() : run.label()},
         {"VALUE", figures.value()},
         {"GAP", GapText(figures)},
         {"ROUNDS", absl::StrCat(result.rounds())},
         {"SECONDS", absl::StrFormat("%.3g", result.elapsed_seconds())},
         {"REGRET", RegretText(run.latest_round())},
         {"PROVEN BOUND", RegretBoundText(run.latest_round())},
         {"STATUS", StatusText(result.status())},
         {"PLANS", figures.plans(), /*optional=*/true}});
  }
  v1::CompareAnswersResponse response;
  *response.mutable_table() = TableOf(rows);
  return response;
}

v1::CompareAnswersResponse CompareWhatIf(const v1::Answer& before,
                                         const v1::Answer& after, Detail detail,
                                         Meter& meter) {
  const v1::Graph* whole = NetworkView(before.game()).graph();
  const v1::Graph* part = NetworkView(after.game()).graph();
  detail.layer = detail.layer && whole != nullptr && part != nullptr;
  v1::CompareAnswersResponse response;
  response.set_text(WhatIfText(before.result(), after));
  const int planner = PlannerOf(before.result().report());
  for (const int p : {planner, 1 - planner})
    *response.add_sides() =
        CompareSide(before, after, p, PlayedStrategy(after, p), detail, meter);
  if (detail.layer) MoveLayers(*whole, *part, response);
  return response;
}

absl::StatusOr<v1::CompareAnswersResponse> ComparePlan(
    const v1::Answer& answer, int p, const v1::Strategy& plan,
    const v1::EvaluateResponse& score, Detail detail, Meter& meter) {
  v1::CompareAnswersResponse response;
  const bool pays = (p == 0) != answer.game().row_maximizes();
  response.set_text(PlanComparison(score.guarantee(), pays, answer.result()));
  response.set_weak_spot(WeakSpotText(score.best_reply()));
  *response.mutable_score() = score;
  v1::Strategy reply;
  *reply.add_mixture() = score.best_reply();
  for (const int q : {p, 1 - p}) {
    ASSIGN_OR_RETURN(
        const v1::Strategy played,
        GivenStrategy(answer.game(), q, q == p ? plan : reply, meter));
    *response.add_sides() =
        CompareSide(answer, answer, q, played, detail, meter);
  }
  return response;
}

std::string PlanComparison(double guarantee, bool pays,
                           const v1::Result& result) {
  return absl::StrFormat(
      "Today's plan guarantees a value of at %s %s, and %s %s.",
      pays ? "most" : "least", models::GuaranteeText(guarantee, pays),
      result.status() == v1::STATUS_CONVERGED &&
              !result.has_unrestricted_guarantee()
          ? "the best plan"
          : "the plan that was found",
      models::GuaranteeText(pays ? result.upper_bound() : result.lower_bound(),
                            pays));
}

}  // namespace saddle::answers
