#include "client/cli/comparisons.h"

#include <algorithm>
#include <cmath>
#include <map>

#include "absl/strings/str_format.h"
#include "client/cli/text.h"

namespace saddle::cli {
namespace {

int PlannerNumber(const v1::Result& result) {
  return result.report().planner() == v1::PLAYER_COLUMN ? 1 : 0;
}

}  // namespace

void PrintPlanComparison(std::ostream& out, const v1::Game& game,
                         const v1::Result& result) {
  const bool pays = (PlannerNumber(result) == 0) != game.row_maximizes();
  out << "\n"
      << Wrapped(absl::StrFormat(
             "Today's plan guarantees a value of at %s %.6g, and the best plan "
             "%.6g.",
             pays ? "most" : "least", result.plan_guarantee(),
             pays ? result.upper_bound() : result.lower_bound()));
}

void PrintWhatIf(std::ostream& out, const std::string& without,
                 const v1::Game& game, const v1::Game& changed,
                 const v1::Result& result, int top) {
  const v1::Result& after = result.what_if();
  const auto value = [](const v1::Result& of) {
    return (of.lower_bound() + of.upper_bound()) / 2;
  };
  const double doubt = result.upper_bound() - result.lower_bound() +
                       after.upper_bound() - after.lower_bound();
  const bool same = std::abs(value(after) - value(result)) <=
                    doubt / 2 + 1e-12 * std::abs(value(result));
  out << "\n"
      << Wrapped(Printable(absl::StrCat(
             "Without ", without, ", the value ",
             same ? absl::StrFormat("stays at %.6g", value(result))
                  : absl::StrFormat("goes from %.6g to %.6g", value(result),
                                    value(after)),
             after.status() == v1::STATUS_CONVERGED
                 ? ""
                 : absl::StrFormat(" (%s, gap %.2g)",
                                   StatusText(after.status()),
                                   after.upper_bound() - after.lower_bound()),
             ". ", after.report().headline())));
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
