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
  Vector capacities;  // Each link's capacity.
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
  // Puts all vertices in region 0 again, and keeps the flow.
  void Reunite();

  // Lists the region's elements, and returns the rank of their minor. `traits`
  // are the polymatroid's.
  double Gather(int region, const Traits& traits,
                std::vector<int>& elements) const;

  // Reroutes the region's flow so that the terminals get amounts as near to x
  // as possible. A vertex that is left with excess flow is called stuck, and so
  // is every vertex that it can reach in the residual graph. The elements that
  // are not stuck form a set that maximises x(S) - f(S). Returns whether there
  // are elements of both kinds.
  bool Approach(int region, In x);
  // Returns whether the last Approach() left v stuck. v must be in that call's
  // region.
  bool IsStuck(int v) const { return vertices_[v].mark == mark_; }
  // Divides the region of the last Approach() into the connected components of
  // its stuck vertices and of its other vertices. Returns the names of the new
  // regions.
  std::span<const int> Divide();

 private:
  struct Vertex {
    double excess() const { return held - wanted; }

    double held = 0;  // What flows in, less what flows out.
    double wanted = 0;
    int64_t mark = 0;  // The last search that reached it.
    int region = 0;
    // The next vertex in its region's list, which starts at the vertex that
    // names the region.
    int next = -1;
    // At most the number of links to a terminal that lacks flow.
    int height = 0;
    // The link by which a search reached it, or the next link to push along.
    int link = 0;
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

  // The vertices of the last Approach()'s region, and the excess that it took
  // for 0.
  std::vector<int> members_;
  double tolerance_ = 0;
  std::vector<int> active_;
  std::vector<int> parts_;
  WorkMeter meter_;
};

}  // namespace saddle

#endif  // CORE_SUBMODULAR_REGION_FLOW_H_
