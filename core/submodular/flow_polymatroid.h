#ifndef CORE_SUBMODULAR_FLOW_POLYMATROID_H_
#define CORE_SUBMODULAR_FLOW_POLYMATROID_H_

#include <vector>

#include "core/graphs/solvers.h"
#include "saddle/game.h"

namespace saddle {

// f(S) is the maximum flow from vertex 0 to the terminals of S (Megiddo,
// "Optimal flows in networks with multiple sources and sinks"). Transversal and
// matching matroids, gammoids and coverage functions are all of this kind.
struct Network {
  // Element e's terminal is vertex e + 1.
  explicit Network(int elements) : num_elements(elements), arcs{elements + 1} {}

  static int Terminal(int element) { return element + 1; }
  int AddVertex() { return arcs.num_vertices++; }
  void AddArc(int tail, int head, double capacity) {
    arcs.Add(tail, head);
    capacities.push_back(capacity);
  }

  int num_elements;
  Arcs arcs;
  Vector capacities;  // Finite on the arcs from vertex 0.
};

// Returns the base polytope of the network's polymatroid. `largest_amount` must
// be at least every f({e}). If `matroid`, the capacities must be integers and
// `largest_amount` must be 1.
Set MakeFlowPolymatroid(Network network, bool matroid,
                        double largest_amount = 1);

// Returns the transversal matroid, whose independent sets are the items that
// can be assigned to groups. Group g takes up to sizes[g] of the items that it
// lists.
Set MakeTransversal(int num_items, const std::vector<std::vector<int>>& groups,
                    const std::vector<int>& sizes);

}  // namespace saddle

#endif  // CORE_SUBMODULAR_FLOW_POLYMATROID_H_
