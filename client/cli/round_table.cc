#include "client/cli/round_table.h"

#include <utility>

#include "absl/strings/str_format.h"
#include "client/cli/text.h"
#include "common/answers/wording.h"
#include "common/models/figures.h"

namespace saddle::cli {
namespace {

std::string ShortGapText(bool known, double gap) {
  return known ? absl::StrFormat("%.1e", gap) : "";
}

}  // namespace

void RoundTable::Print(const v1::Round& round) {
  const auto line = [&](const std::string& number, const std::string& lower,
                        const std::string& upper, const std::string& gap,
                        const std::string& rest) {
    out_ << absl::StrFormat("%8s %12s %12s %9s %s\n", number, lower, upper, gap,
                            rest)
         << std::flush;
  };
  const auto pair = [](const std::string& left, const std::string& right) {
    return absl::StrFormat("%9s %13s", left, right);
  };
  const auto gaps = [&](const std::string& iterate,
                        const std::string& average) {
    return round.has_iterate_gap()
               ? absl::StrFormat(" %12s %12s", iterate, average)
               : "";
  };
  const bool learns = !answers::RegretText(round).empty();
  if (!std::exchange(started_, true))
    line("ROUND", "LOWER", "UPPER", "GAP",
         learns ? pair("REGRET", "PROVEN BOUND") +
                      gaps("ITERATE GAP", "AVERAGE GAP")
                : " METHOD");
  line(
      std::to_string(round.round()),
      models::GuaranteeText(round.lower_bound(), /*pays=*/false),
      models::GuaranteeText(round.upper_bound(), /*pays=*/true),
      absl::StrFormat("%.1e", round.upper_bound() - round.lower_bound()),
      learns
          ? pair(answers::RegretText(round), answers::RegretBoundText(round)) +
                gaps(ShortGapText(round.has_iterate_gap(), round.iterate_gap()),
                     ShortGapText(round.has_average_gap(), round.average_gap()))
          : " " + Printable(round.method()));
}

}  // namespace saddle::cli
