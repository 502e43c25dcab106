// A path against k places as a cheapest flow. The loss d >= 0 is diagonal, and
// the path's own edges cost a >= 0.
//
// The k largest d·x add up to the least, over levels t, of
// k·t + Σ max(0, d·x - t). Put F = 1/t and send the flow F·x. An arc then costs
// a, and d more beyond an allowance of 1/d. If φ(F) is the least cost of a flow
// F, the value of the game is the least (k + φ(F))/F. Successive shortest paths
// trace φ. They stop once the next path costs that ratio, with the potentials
// raised only so far. Then x is the flow over F, and y is the share of each
// surcharge that the potentials hold. On the way, x and y are feasible too, and
// give bounds.
//
// A lower limit on y is a further base cost, and an upper one a smaller
// surcharge. A budget is folded into the count of k: at the price μ, a place
// counts for 1 + μ·(its cost less a standard cost).
#ifndef CORE_METHODS_INSPECTION_FLOW_H_
#define CORE_METHODS_INSPECTION_FLOW_H_

#include <optional>
#include <string>

#include "core/game/inspection.h"
#include "core/graphs/growing_flow.h"
#include "core/methods/price_search.h"

namespace saddle {

// The flow at one price of the budget, as far as it has grown.
struct PricedFlow {
  // Returns the value that the traveller's flow proves, (k + φ(F))/F.
  double UpperBound() const { return (count + cost) / flow.value().total(); }

  double price = 0;
  double count = 0;  // It stands for k at this price.
  double cost = 0;   // It is φ(F).
  bool growing = false;
  std::optional<GrowingFlow> flow;  // It is absent until it first grows.
};

// Immutable, so that threads can grow the flows of several prices at once.
class InspectionFlow {
 public:
  // The problem must outlive it.
  InspectionFlow(const Problem& problem, Inspection shape);

  const Routes& routes() const { return routes_; }
  bool has_budget() const { return !extra_costs_.empty(); }
  // Returns the price at which the cheapest place counts for nothing. The game
  // must have a budget.
  double FreeingPrice() const;

  // Grows the flow for about `work`, and returns the picker's answer so far.
  PriceTrial Grow(PricedFlow& priced, double work) const;
  // Makes a trial's staffing into a point of the picker's set: it then has
  // exactly k places, and keeps to the limits and the budget.
  void Complete(Vector& staffing, const GrowingFlow& flow) const;

  void Transfer(const std::string& name, PricedFlow& priced,
                Archive& archive) const;

 private:
  int PlaceOf(int arc) const { return shape_.places[routes_.edges[arc]]; }
  double Room(int place) const {
    return shape_.picks.upper(place) - lower_[place];
  }
  // Returns what the place counts for at this price. A place that counts for
  // nothing, or for less, is always fully staffed.
  double Weight(double price, int place) const {
    return has_budget() ? 1 + price * extra_costs_[place] : 1;
  }
  GrowingFlow& Start(PricedFlow& priced) const;

  const Problem& problem_;
  Inspection shape_;
  const Routes& routes_;
  int places_;
  Vector lower_;
  double free_;  // The picks that the lower limits leave of k.
  // Each place's cost less the standard cost. It is empty without a budget.
  Vector extra_costs_;
  double extra_budget_ = 0;  // The budget less the standard cost of each pick.
};

}  // namespace saddle

#endif  // CORE_METHODS_INSPECTION_FLOW_H_
