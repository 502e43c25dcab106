#include "core/capabilities/membership.h"

#include <algorithm>
#include <cmath>
#include <vector>

#include "absl/strings/str_cat.h"
#include "absl/strings/str_join.h"

namespace saddle {

std::optional<Breach> RangeBreach(In point, Interval amounts) {
  const double tolerance =
      kFeasibility * std::max(std::abs(amounts.low), std::abs(amounts.high));
  for (int e = 0; e < Size(point); ++e) {
    const double excess =
        std::max(amounts.low - point[e], point[e] - amounts.high);
    if (excess <= tolerance) continue;
    return Breach{excess,
                  absl::StrCat("element ", e, " has ", point[e], ", outside ",
                               amounts.low, " to ", amounts.high)};
  }
  return std::nullopt;
}

std::optional<Breach> BalanceBreach(const Arcs& arcs, In flow,
                                    std::span<const int> supplies) {
  std::vector<long double> sent(arcs.num_vertices);
  for (int a = 0; a < arcs.size(); ++a) {
    sent[arcs.tails[a]] += flow[a];
    sent[arcs.heads[a]] -= flow[a];
  }
  for (int v = 0; v < arcs.num_vertices; ++v) {
    const auto net = static_cast<double>(sent[v]);
    if (std::abs(net - supplies[v]) <= kFeasibility) continue;
    return Breach{
        std::abs(net - supplies[v]),
        absl::StrCat("as a flow, it has a net ", net, " leaving vertex ", v,
                     ", and not ", supplies[v])};
  }
  return std::nullopt;
}

std::string ListOf(std::span<const int> numbers) {
  const size_t shown = std::min<size_t>(numbers.size(), 5);
  std::string text = absl::StrJoin(numbers.first(shown), ", ");
  if (shown < numbers.size())
    absl::StrAppend(&text, " and ", numbers.size() - shown, " more");
  return text;
}

}  // namespace saddle
