#include "client/cli/comparisons.h"

#include <algorithm>
#include <cmath>
#include <map>

#include "absl/strings/str_format.h"
#include "client/cli/text.h"
#include "common/models/figures.h"

namespace saddle::cli {
namespace {

int PlannerNumber(const v1::Result& result) {
  return result.report().planner() == v1::PLAYER_COLUMN ? 1 : 0;
}

}  // namespace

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

void PrintPlanComparison(std::ostream& out, const v1::Game& game,
                         const v1::Result& result) {
  const bool pays = (PlannerNumber(result) == 0) != game.row_maximizes();
  out << "\n" << Wrapped(PlanComparison(result.plan_guarantee(), pays, result));
}

std::string WhatIfText(const v1::Result& before, const v1::Result& after) {
  const v1::Figures figures = models::FiguresOf(after);
  std::string text = absl::StrCat(
      "the value ", models::ValueChange(models::FiguresOf(before), figures));
  if (after.status() != v1::STATUS_CONVERGED)
    absl::StrAppend(&text, " (", StatusText(after.status()), ", gap ",
                    GapText(figures), ")");
  absl::StrAppend(&text, ".");
  if (!figures.plans().empty())
    absl::StrAppend(&text, " After the change, ", figures.plans(), ".");
  return absl::StrCat(text, " ", after.report().headline());
}

void PrintWhatIf(std::ostream& out, const std::string& without,
                 const v1::Game& game, const v1::Game& changed,
                 const v1::Result& result, int top) {
  const v1::Result& after = result.what_if();
  out << "\n"
      << Wrapped(Printable(absl::StrCat("Without ", without, ", ",
                                        WhatIfText(result, after))));
  const int p = PlannerNumber(result);
  std::map<std::string, std::array<double, 2>> by_name;
  for (const auto& [name, amount] : ShownAmounts(game, result, p))
    by_name[name][0] += amount;
  for (const auto& [name, amount] : ShownAmounts(changed, after, p))
    by_name[name][1] += amount;
  std::vector<std::pair<std::string, std::array<double, 2>>> changes(
      by_name.begin(), by_name.end());
  const auto size = [](const auto& change) {
    return std::round(1e4 * std::abs(change.second[1] - change.second[0]));
  };
  std::erase_if(changes, [&](const auto& change) { return size(change) == 0; });
  std::ranges::stable_sort(changes, std::greater(), size);
  changes.resize(std::clamp<int>(top, 0, static_cast<int>(changes.size())));
  std::vector<std::vector<std::string>> rows{{"", "BEFORE", "AFTER"}};
  for (const auto& [name, amounts] : changes)
    rows.push_back({"", absl::StrFormat("%.4f", amounts[0]),
                    absl::StrFormat("%.4f", amounts[1]), name});
  if (!changes.empty()) PrintTable(out, rows);
}

}  // namespace saddle::cli
