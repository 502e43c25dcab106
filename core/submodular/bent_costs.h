#ifndef CORE_SUBMODULAR_BENT_COSTS_H_
#define CORE_SUBMODULAR_BENT_COSTS_H_

#include <span>
#include <vector>

#include "core/base/kernels.h"
#include "saddle/game.h"

namespace saddle {

// A separable convex function for the decomposition algorithm, in which each
// element's cost is two straight pieces. Minimising it is the greedy algorithm
// on two copies of each element.
class BentCosts {
 public:
  struct Bend {
    double
        at;  // The amount where the slope changes. It may be outside the box.
    double slope_before;
    double slope_after;  // At least slope_before.
  };

  // `box` holds every amount of the set. `bends` must outlive this.
  BentCosts(std::span<const Bend> bends, Interval box)
      : bends_(bends), box_(box), prices_(bends.size(), 0) {}

  // Spreads `total` over `elements` at the least cost within the box, and
  // writes x[e] for each.
  void Spread(std::span<const int> elements, double total, Out x);

  // Returns a subgradient of e's cost at its amount in the minimiser, once the
  // minimisation has ended. With these slopes as linear costs, the minimiser is
  // a best response.
  double SlopeOf(int e) const;

 private:
  struct Segment {
    double slope;
    double length;
  };

  // Returns the length of the part of the box that lies before e's bend.
  double LengthBefore(int e) const;
  // Returns the least slope s for which the `segments_` with slopes up to s
  // have a total length of at least `length`.
  double SlopeReaching(long double length);

  std::span<const Bend> bends_;
  Interval box_;
  Vector prices_;  // The slope at which each element's piece was filled.
  std::vector<Segment> segments_;
};

}  // namespace saddle

#endif  // CORE_SUBMODULAR_BENT_COSTS_H_
