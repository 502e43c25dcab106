#ifndef CORE_GRAPHS_GROWING_FLOW_H_
#define CORE_GRAPHS_GROWING_FLOW_H_

#include <array>
#include <span>
#include <vector>

#include "core/base/abort.h"
#include "core/base/kernels.h"
#include "core/graphs/routes.h"

namespace saddle {

// A cheapest flow from the source to the target, grown by successive shortest
// paths. Each arc has a base cost, and a surcharge on what passes its
// allowance.
//
// Potentials keep every reduced cost at 0 or more, and the target's potential
// is the cost of the next unit of flow. On a road network nearly all reduced
// costs are 0, and the others lie near the two ends. So each search runs from
// both ends, and breaks ties toward the other end. It then crosses the middle
// almost in a straight line. Costs are held as integers, so that ties are
// exact.
class GrowingFlow {
 public:
  // An arc's convex cost. Each unit of flow costs `base`, and each unit beyond
  // `allowance` costs `surcharge` more.
  struct Tariff {
    double base;
    double allowance;  // May be infinite.
    double surcharge;
  };

  // `tariffs` has one entry for each arc, with costs from 0 to 4. `routes` must
  // outlive this object.
  GrowingFlow(const Routes& routes, std::span<const Tariff> tariffs);

  // Raises the potentials until some path has a reduced cost of 0, sends as
  // much along that path as it can take at that cost, and returns true. Returns
  // false instead if price() has reached `limit`, or if the path has unlimited
  // capacity. After an interruption nothing has changed.
  bool Augment(double limit);

  // Moves flow around cycles of no cost until there are none. The flow is as
  // cheap as before, and splits into far fewer paths.
  void Simplify();

  In flow() const { return flow_; }
  double total() const { return total_; }
  // Returns a unit flow on the path of unlimited capacity that ended Augment(),
  // or an empty vector if there has been none.
  In endless() const { return endless_; }
  // Returns the cost of the next unit of flow, which is the target's potential
  // less the source's.
  double price() const;
  // Returns the fraction of arc a's surcharge that the potentials charge, from
  // 0 to 1. It is the dual variable of the arc's allowance, divided by the
  // surcharge.
  double SurchargeShare(int a) const;

  // State() returns the flow and the potentials as a list of numbers.
  // SetState() restores them, and returns false if the list has the wrong
  // length.
  Vector State() const;
  bool SetState(In state);

 private:
  __extension__ using Cost = __int128;

  // A link is an arc of the residual graph. Link 2a goes along arc a, and link
  // 2a + 1 goes back along it.
  struct Link {
    int number;
    int to;
  };
  struct Label {
    Cost distance = 0;
    int by = -1;      // The link toward this search's own end.
    int reached = 0;  // The number of the last search that reached the vertex.
    int settled = 0;  // The number of the last search that settled it.
    // The fewest links from here to the other end, ignoring costs and
    // directions.
    int hops = 0;
    int detour = 0;  // DetourFor(by).
  };
  struct Waiting {
    Cost distance;
    int hops;
    int vertex;
    bool operator<(const Waiting& other) const {
      return distance != other.distance ? distance > other.distance
                                        : hops > other.hops;
    }
  };
  // The search from one end.
  struct Front {
    std::vector<Label> labels;
    std::vector<Waiting> heap;
    std::vector<int> settled;
  };
  struct Meeting {
    Cost length;
    int vertex = -1;
  };

  std::span<const Link> LinksAt(int v) const;
  int TailOf(int link) const;
  // These return the cost of a unit of flow along the link, and how much the
  // link can take at that cost.
  Cost CostOf(int link) const;
  double RoomOf(int link) const;
  // Returns how many extra hops a search would take to avoid the link. That is
  // 0 unless the link has little room.
  int DetourFor(int link) const;
  // Sets each label's `hops` to its breadth-first distance from the vertex
  // `from`.
  void CountHops(int from, Front& front);
  Cost Radius(int side, Cost limit);
  void Settle(int side, Meeting& meeting);
  // Augments along the path through the vertex `meeting`, where the two
  // searches met. Returns false, and sets endless(), if the path has unlimited
  // capacity.
  bool Send(int meeting);
  void Push(int link, double amount);
  void PushAround(std::span<const int> cycle);

  const Routes& routes_;
  std::vector<int> starts_;
  std::vector<Link> links_;
  std::vector<Cost> bases_;
  std::vector<Cost> surcharges_;
  Vector allowances_;
  double wide_;  // A link with this much room is not narrow.
  Vector flow_;
  double total_ = 0;
  Vector endless_;
  std::vector<Cost> potentials_;
  std::array<Front, 2> fronts_;  // From the source, and from the target.
  int search_ = 0;
  WorkMeter meter_;
};

}  // namespace saddle

#endif  // CORE_GRAPHS_GROWING_FLOW_H_
