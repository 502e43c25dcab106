#include "core/limits/limits.h"

#include <algorithm>
#include <cmath>

#include "core/base/abort.h"
#include "core/base/sorter.h"
#include "core/base/status.h"

namespace saddle {
namespace {

// The search for the row's price takes 5 to 30 steps.
constexpr int kMostSteps = 200;

// Returns the cheapest point within the lower and upper limits, ignoring the
// row. It starts from the lower limits, and gives what is left of k to the
// cheapest elements.
Vector Cheapest(const MarginalLimits& limits, int k, In cost) {
  CountWork(10.0 * Size(cost));
  CheckInterrupt();
  Sorter sorter;
  const std::span<const int> order = sorter.Ascending(cost);
  Vector point = limits.lower;
  double left = k - Sum(point);
  for (size_t i = 0; i < order.size() && left > 0; ++i) {
    const int e = order[i];
    const double added = std::min(left, limits.upper[e] - limits.lower[e]);
    point[e] += added;
    left -= added;
  }
  return point;
}

Vector OnlyRow(const MarginalLimits& limits) {
  Vector row(limits.lower.size());
  limits.rows.WeightedSum(Vector{1}, row);
  return row;
}

// Returns the cheapest point within all the limits, by a search for the row's
// Lagrange multiplier, or price. At the right price, a point that overspends
// and one that does not are equally good. The answer is the mixture of them
// that spends exactly the bound.
Vector CheapestWithin(const MarginalLimits& limits, int k, In cost) {
  Vector over = Cheapest(limits, k, cost);
  if (limits.bounds.empty()) return over;
  const Vector row = OnlyRow(limits);
  const double bound = limits.bounds[0];
  if (Dot(row, over) <= bound) return over;
  Vector under = Cheapest(limits, k, row);
  Vector priced(cost.size());
  for (int step = 0; step < kMostSteps && Dot(row, over) > Dot(row, under);
       ++step) {
    const double price = (Dot(cost, under) - Dot(cost, over)) /
                         (Dot(row, over) - Dot(row, under));
    Combine(1, cost, price, row, priced);
    Vector next = Cheapest(limits, k, priced);
    if (Dot(priced, next) >= std::min(Dot(priced, over), Dot(priced, under)) -
                                 1e-15 * k * MaxAbs(priced))
      break;
    (Dot(row, next) > bound ? over : under) = std::move(next);
  }
  const double excess = Dot(row, over) - Dot(row, under);
  const double share =
      excess > 0 ? std::clamp((bound - Dot(row, under)) / excess, 0.0, 1.0) : 1;
  for (size_t e = 0; e < over.size(); ++e)
    under[e] += share * (over[e] - under[e]);
  return under;
}

}  // namespace

std::optional<Breach> MarginalLimits::BreachBy(In point) const {
  for (int e = 0; e < Size(point); ++e) {
    const double excess = std::max(lower[e] - point[e], point[e] - upper[e]);
    if (excess > kFeasibility * std::max(1.0, std::abs(point[e])))
      return Breach{excess, absl::StrCat("element ", e, " has ", point[e],
                                         ", outside its limits of ", lower[e],
                                         " to ", upper[e])};
  }
  for (int i = 0; i < rows.rows(); ++i) {
    double terms = std::abs(bounds[i]);
    double largest = 0;
    for (const auto [e, value] : rows[i]) {
      terms += std::abs(value * point[e]);
      largest = std::max(largest, std::abs(value));
    }
    const double sum = rows.RowDot(i, point);
    if (sum - bounds[i] > kFeasibility * (terms + 1e-3 * largest))
      return Breach{sum - bounds[i],
                    absl::StrCat("row ", i, " of a_ub comes to ", sum,
                                 ", past its limit of ", bounds[i])};
  }
  return std::nullopt;
}

Vector LimitedPicks::Costs() const {
  return has_budget() ? OnlyRow(*limits) : Vector();
}

std::optional<LimitedPicks> PicksOf(const StrategySet& set) {
  const MarginalLimits* limits = set.limits();
  const std::optional<int> k =
      (limits != nullptr ? *set.unconstrained() : set).traits().uniform_picks;
  if (!k || (limits != nullptr && limits->bounds.size() > 1))
    return std::nullopt;
  return LimitedPicks{*k, limits};
}

Responder NewLimitedPicker(const MarginalLimits& limits, int k) {
  return [&limits, k](In cost, Out vertex) {
    Copy(CheapestWithin(limits, k, cost), vertex);
  };
}

absl::Status CheckPicksFit(const MarginalLimits& limits, int k) {
  const double slack = 1e-12 * k;
  if (Sum(limits.lower) > k + slack)
    return Invalid("lower adds up to ", Sum(limits.lower),
                   ", but a strategy has only ", k,
                   " elements. Lower some limits.");
  if (Sum(limits.upper) < k - slack)
    return Invalid("upper adds up to ", Sum(limits.upper),
                   ", but a strategy has ", k, " elements. Raise some limits.");
  if (limits.bounds.empty()) return absl::OkStatus();
  const Vector row = OnlyRow(limits);
  const double least = Dot(row, Cheapest(limits, k, row));
  if (least <= limits.bounds[0] + 1e-12 * std::abs(least))
    return absl::OkStatus();
  return Invalid("b_ub[0] is ", limits.bounds[0],
                 ", but the cheapest strategy within the other limits needs ",
                 least, ". Raise it.");
}

}  // namespace saddle
