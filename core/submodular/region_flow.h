#ifndef CORE_SUBMODULAR_REGION_FLOW_H_
#define CORE_SUBMODULAR_REGION_FLOW_H_

#include <cstdint>
#include <span>
#include <vector>

#include "core/base/abort.h"
#include "core/base/kernels.h"
#include "core/capabilities/strategy_set.h"
#include "core/submodular/flow_polymatroid.h"

namespace saddle {

// A network's arcs and their reverses, which are both called links. Those that
// leave vertex v are numbered from starts[v] up to starts[v + 1].
struct LinkedNetwork {
  struct Link {
    int head;
    int reverse;
  };

  explicit LinkedNetwork(Network given);

  int num_vertices() const { return network.arcs.num_vertices; }
  bool IsTerminal(int v) const { return v > 0 && v <= network.num_elements; }

  Network network;
  std::vector<int> starts;
  std::vector<Link> links;
  Vector capacities;  // Of the links.
};

// A maximum flow to a network's terminals, which is kept and adjusted. The
// vertices are divided into regions, each named by one of its vertices. Flow
// moves only within a region, so a region is a minor of the polymatroid.
class RegionFlow {
 public:
  // `network` must outlive this.
  explicit RegionFlow(const LinkedNetwork& network);

  // Starts afresh with the flow of the greedy base, and adds that to `vertex`.
  void Greedy(std::span<const int> order, Out vertex);
  // Starts afresh with some base. All vertices are then in the region 0.
  void Start();
  // Puts all vertices in the region 0 again, and keeps the flow.
  void Reunite();

  // Lists the region's elements, and returns the rank of their minor. `traits`
  // are the polymatroid's.
  double Gather(int region, const Traits& traits,
                std::vector<int>& elements) const;

  // Moves the region's flow toward the amounts x, as far as it can go. Flow
  // that is still in excess is stuck, with every vertex that it can reach. The
  // other elements are a set that maximises x(S) - f(S). Returns whether there
  // are elements of both kinds.
  bool Approach(int region, In x);
  // After Approach(), for a vertex of that region.
  bool IsStuck(int v) const { return vertices_[v].mark == mark_; }
  // After Approach(): divides the region into the connected parts of its stuck
  // vertices and of its others, and returns their names.
  std::span<const int> Divide();

 private:
  struct Vertex {
    double excess() const { return held - wanted; }

    double held = 0;  // What flows in, less what flows out.
    double wanted = 0;
    int64_t mark = 0;  // The last search that reached it.
    int region = 0;
    int next = -1;  // In its region's list, which starts at the name.
    // At most the number of links to a terminal that lacks flow.
    int height = 0;
    int link = 0;  // The one that reached it, or the next to push along.
  };

  bool FindSource(int terminal);
  double Augment(int terminal);
  int MeasureHeights();
  int Discharge(int v);
  void MarkStuck();

  const LinkedNetwork& network_;
  Vector residual_;
  std::vector<Vertex> vertices_;
  int64_t mark_ = 0;
  std::vector<int> queue_;

  // Of the last Approach().
  std::vector<int> members_;
  double tolerance_ = 0;
  std::vector<int> active_;
  std::vector<int> parts_;
  WorkMeter meter_;
};

}  // namespace saddle

#endif  // CORE_SUBMODULAR_REGION_FLOW_H_
