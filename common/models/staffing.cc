#include "common/models/staffing.h"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

namespace saddle::models {
namespace {

double Total(const std::vector<double>& numbers) {
  return std::accumulate(numbers.begin(), numbers.end(), 0.0);
}

absl::StatusOr<std::vector<double>> Shares(const Options& options,
                                           const PlaceNumbers& numbers,
                                           const char* option, double blank,
                                           const v1::StrategySet& picks) {
  if (!options.Has(option))
    return std::vector<double>(picks.labels_size(), blank);
  ASSIGN_OR_RETURN(std::vector<double> shares,
                   numbers(option, Blanks::kNotANumber));
  for (int i = 0; i < picks.labels_size(); ++i) {
    if (std::isnan(shares[i])) shares[i] = blank;
    if (shares[i] < 0 || shares[i] > 1)
      return Invalid(Flag(option), " is ", shares[i], " for ",
                     Quote(picks.labels(i)),
                     ". It is a share of the time, so give 0 to 1, or a "
                     "percentage with its sign.");
  }
  return shares;
}

double LeastCost(const std::vector<double>& costs,
                 const std::vector<double>& lower,
                 const std::vector<double>& upper, int k) {
  std::vector<int> order(costs.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::sort(order, {}, [&](int i) { return costs[i]; });
  double left = k - Total(lower);
  double cost = 0;
  for (const int i : order) {
    const double added = std::clamp(left, 0.0, upper[i] - lower[i]);
    cost += (lower[i] + added) * costs[i];
    left -= added;
  }
  return cost;
}

}  // namespace

std::vector<Option> WithStaffingOptions(std::vector<Option> others) {
  others.insert(others.end(),
                {{"min", v1::OPTION_KIND_COLUMN,
                  "the least share of the time that each place is staffed; "
                  "blank for no limit"},
                 {"max", v1::OPTION_KIND_COLUMN, "the largest such share"},
                 {"cost", v1::OPTION_KIND_COLUMN,
                  "what staffing each place costs, for the budget"},
                 {"budget", v1::OPTION_KIND_NUMBER,
                  "the most that a plan may cost on average"}});
  return others;
}

absl::Status LimitStaffing(const Options& options, const PlaceNumbers& numbers,
                           v1::StrategySet& picks) {
  const std::optional<double> budget = options.Number("budget");
  if (options.Has("cost") != budget.has_value())
    return Invalid(Flag("cost"), " and ", Flag("budget"),
                   " go together. Give both, or neither.");
  if (!budget && !options.Has("min") && !options.Has("max"))
    return absl::OkStatus();
  const int k = picks.has_simplex() ? 1 : picks.k_set().k();
  ASSIGN_OR_RETURN(const std::vector<double> lower,
                   Shares(options, numbers, "min", 0, picks));
  ASSIGN_OR_RETURN(const std::vector<double> upper,
                   Shares(options, numbers, "max", 1, picks));
  for (int i = 0; i < picks.labels_size(); ++i) {
    if (lower[i] > upper[i])
      return Invalid(Flag("min"), " is ", lower[i], " for ",
                     Quote(picks.labels(i)), ", but ", Flag("max"), " is ",
                     upper[i], ". Loosen one.");
  }
  const double rounding = 1e-12 * k;
  if (Total(lower) > k + rounding)
    return Invalid(Flag("min"), " adds up to ", Total(lower),
                   ", but a plan staffs only ", k,
                   ". Lower some limits, or staff more.");
  if (Total(upper) < k - rounding)
    return Invalid(Flag("max"), " adds up to ", Total(upper),
                   ", but a plan staffs ", k,
                   ". Raise some limits, or staff fewer.");
  v1::Constraints& constraints = *picks.mutable_constraints();
  if (options.Has("min"))
    constraints.mutable_lower()->Add(lower.begin(), lower.end());
  if (options.Has("max"))
    constraints.mutable_upper()->Add(upper.begin(), upper.end());
  if (!budget) return absl::OkStatus();
  ASSIGN_OR_RETURN(const std::vector<double> costs,
                   numbers("cost", Blanks::kRefused));
  if (const double least = LeastCost(costs, lower, upper, k);
      least > *budget + 1e-12 * std::abs(least))
    return Invalid(Flag("budget"), " is ", *budget, ", but staffing ", k,
                   " within the limits costs at least ", least,
                   ". Raise the budget, or staff fewer.");
  v1::DenseMatrix& row = *constraints.mutable_a_ub()->mutable_dense();
  row.set_rows(1);
  row.set_cols(picks.labels_size());
  row.mutable_values()->Add(costs.begin(), costs.end());
  constraints.add_b_ub(*budget);
  return absl::OkStatus();
}

}  // namespace saddle::models
