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
// Potentials keep every reduced cost at 0 or more, and the target's is the cost
// of the next unit of flow. On a road network nearly all reduced costs are 0,
// and the others lie near the two ends. So each search runs from both ends, and
// breaks ties toward the other end. It then crosses the middle almost in a
// straight line. Costs are whole numbers inside, so that ties are exact.
class GrowingFlow {
 public:
  struct Tariff {
    double base;
    double allowance;  // May be infinite.
    double surcharge;
  };

  // One tariff for each arc, with costs from 0 to 4. `routes` must outlive
  // this.
  GrowingFlow(const Routes& routes, std::span<const Tariff> tariffs);

  // Raises the potentials until a path has a reduced cost of 0, and sends along
  // it as much as keeps that cost. Returns false instead if price() has reached
  // `limit`, or if the path could take any amount. After an interruption
  // nothing has changed.
  bool Augment(double limit);

  // Moves flow around cycles of no cost until there are none. The flow is as
  // cheap as before, and splits into far fewer paths.
  void Simplify();

  In flow() const { return flow_; }
  double total() const { return total_; }
  // A unit flow on the path that could take any amount; empty if there is none.
  In endless() const { return endless_; }
  // The target's potential, less the source's.
  double price() const;
  // The part of arc a's surcharge that the potentials hold, from 0 to 1.
  double SurchargeShare(int a) const;

  // All that changes, as a list of numbers, and back.
  Vector State() const;
  bool SetState(In state);

 private:
  __extension__ using Cost = __int128;

  // Arc a is link 2a, and going back along it is link 2a + 1.
  struct Link {
    int number;
    int to;
  };
  struct Label {
    Cost distance = 0;
    int by = -1;      // The link toward this search's own end.
    int reached = 0;  // The number of the search that reached it,
    int settled = 0;  // and of the one that settled it.
    int hops = 0;     // To the other end, in the bare graph.
    int detour = 0;   // DetourFor(by).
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
  // What a unit along the link costs, and how much it can take at that cost.
  Cost CostOf(int link) const;
  double RoomOf(int link) const;
  // How many more hops a search would go to avoid the link, if it is narrow.
  int DetourFor(int link) const;
  void CountHops(int from, Front& front);
  Cost Radius(int side, Cost limit);
  void Settle(int side, Meeting& meeting);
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
