#include "core/methods/inspection_flow.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "core/base/abort.h"
#include "core/base/sorter.h"
#include "core/base/work.h"

namespace saddle {

InspectionFlow::InspectionFlow(const Problem& problem, Inspection shape)
    : problem_(problem),
      shape_(std::move(shape)),
      routes_(*problem.set(shape_.traveller).routes()),
      places_(problem.size(1 - shape_.traveller)),
      extra_costs_(shape_.picks.Costs()) {
  const LimitedPicks& picks = shape_.picks;
  for (int place = 0; place < places_; ++place)
    lower_.push_back(picks.lower(place));
  free_ = std::max(picks.k - Sum(lower_), 0.0);
  if (free_ <= kFeasibility) extra_costs_.clear();
  if (!has_budget()) return;
  // The standard cost is so high that a guard who is of no use can always be
  // placed for it.
  const double budget = -picks.Overspend(lower_);
  const double cheapest = RangeOf(extra_costs_).low;
  double standard = budget / free_;
  Sorter sorter;
  for (double room = 0; const int place : sorter.Ascending(extra_costs_)) {
    if (room < free_)
      standard = std::max(standard, 2 * extra_costs_[place] - cheapest);
    room += Room(place);
  }
  for (double& cost : extra_costs_) cost -= standard;
  extra_budget_ = budget - standard * free_;
}

double InspectionFlow::FreeingPrice() const {
  return -1 / std::min(RangeOf(extra_costs_).low,
                       -1e-12 * MaxAbs(extra_costs_) - 1e-100);
}

GrowingFlow& InspectionFlow::Start(PricedFlow& priced) const {
  const int p = shape_.traveller;
  priced.count = free_ + priced.price * extra_budget_;
  for (int place = 0; place < places_; ++place)
    priced.count -= std::min(Weight(priced.price, place), 0.0) * Room(place);
  std::vector<GrowingFlow::Tariff> tariffs;
  for (const int e : routes_.edges) {
    auto& [base, allowance, surcharge] = tariffs.emplace_back(
        GrowingFlow::Tariff{problem_.linear(p)[e], kInfinity, 0});
    const int place = shape_.places[e];
    if (place < 0) continue;
    const double d = std::abs(problem_.weight(p)) * shape_.weights[e];
    const double weight = Weight(priced.price, place);
    base += d * lower_[place];
    (weight > 0 ? surcharge : base) += d * Room(place);
    allowance = weight / d;
  }
  return priced.flow.emplace(routes_, tariffs);
}

PriceTrial InspectionFlow::Grow(PricedFlow& priced, double work) const {
  GrowingFlow& flow = priced.flow ? *priced.flow : Start(priced);
  const int64_t start = WorkDone();
  priced.growing = true;
  while (priced.growing && static_cast<double>(WorkDone() - start) < work) {
    const double before = flow.total();
    priced.growing = flow.Augment(before > 0 ? priced.UpperBound() : kInfinity);
    priced.cost += flow.price() * (flow.total() - before);
  }
  flow.Simplify();
  PriceTrial trial{.staffing = Vector(places_),
                   .price = priced.price,
                   .value = flow.price()};
  Vector& y = trial.staffing;
  for (int a = 0; a < routes_.arcs.size(); ++a) {
    if (const int place = PlaceOf(a); place >= 0)
      y[place] = std::max(y[place], Room(place) * flow.SurchargeShare(a));
  }
  if (!has_budget()) return trial;
  for (int place = 0; place < places_; ++place) {
    if (Weight(priced.price, place) <= 0) y[place] = Room(place);
  }
  trial.overspend = Dot(extra_costs_, y) - extra_budget_;
  if (flow.endless().empty()) trial.slope = -trial.overspend / flow.total();
  return trial;
}

void InspectionFlow::Complete(Vector& staffing, const GrowingFlow& flow) const {
  // The shares add up to k at the end, and to less before it or if k is more
  // than the picker can use. What is spare goes first to the cheapest places,
  // or else to the edges with flow.
  double spare = free_ - Sum(staffing);
  if (spare < kFeasibility / 100 && spare != free_) {
    Scale(std::min(1.0, free_ / (free_ - spare)), staffing, staffing);
    spare = 0;
  }
  const auto top_up = [&](int place) {
    const double added = std::min(spare, Room(place) - staffing[place]);
    staffing[place] += added;
    spare -= added;
  };
  if (spare > 0)
    std::ranges::for_each(Sorter().Ascending(extra_costs_), top_up);
  for (int a = 0; spare > 0 && a < routes_.arcs.size(); ++a) {
    if (flow.flow()[a] > 0 && PlaceOf(a) >= 0) top_up(PlaceOf(a));
  }
  for (int place = 0; spare > 0 && place < places_; ++place) top_up(place);
  Axpy(1, lower_, staffing);

  // A staffing that is still over the budget moves toward the cheapest one.
  const LimitedPicks& picks = shape_.picks;
  const double excess = picks.Overspend(staffing);
  if (!(excess > 0 && has_budget())) return;
  Vector cheapest(places_);
  problem_.set(1 - shape_.traveller).NewResponder()(extra_costs_, cheapest);
  const double share =
      excess / std::max(excess - picks.Overspend(cheapest), excess);
  Combine(1 - share, staffing, share, cheapest, staffing);
}

void InspectionFlow::Transfer(const std::string& name, PricedFlow& priced,
                              Archive& archive) const {
  archive.OptionalValue(name + ".price", priced.price);
  Vector state = priced.flow ? priced.flow->State() : Vector();
  archive.List(name + ".state", state);
  if (archive.loading() && !state.empty() && !Start(priced).SetState(state))
    Archive::Damaged("flow.state is of another graph");
  archive.Value(name + ".cost", priced.cost);
}

}  // namespace saddle
