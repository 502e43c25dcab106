// Graph algorithms from LEMON. Its headers need C++17, so this one must too.
//
// Costs are rounded to 96 bits below the largest and handled as integers, so
// the answers are exact even where costs differ by many orders of magnitude.
// Each function returned owns scratch memory, for one thread at a time.
#ifndef CORE_GRAPHS_SOLVERS_H_
#define CORE_GRAPHS_SOLVERS_H_

#include <functional>
#include <vector>

namespace saddle {

struct Arcs {
  int Add(int tail, int head) {
    tails.push_back(tail);
    heads.push_back(head);
    return size() - 1;
  }
  int size() const { return static_cast<int>(tails.size()); }

  int num_vertices = 0;
  std::vector<int> tails;
  std::vector<int> heads;
};

// Writes 1 for the arcs of a cheapest 0/1 flow in which each vertex sends its
// supply more than it gets, and 0 for the others. Returns false if there is
// none. `reduced` may be null. It gets costs that differ from `cost` by
// potentials, and are at least 0 on unused arcs and at most 0 on used ones.
using FlowSolver =
    std::function<bool(const double* cost, double* flow, double* reduced)>;
FlowSolver NewFlowSolver(const Arcs& arcs, const std::vector<int>& supplies);

// The same for a perfect matching of any graph, by Edmonds' blossoms.
using MatchingSolver =
    std::function<bool(const double* cost, double* matching)>;
MatchingSolver NewMatchingSolver(const Arcs& edges);

// For costs of 0 or more. Returns the source's side of a cheapest cut.
using CutSolver = std::function<std::vector<bool>(const double* cost)>;
CutSolver NewCutSolver(const Arcs& arcs, int source, int target);

// For capacities of 0 or more. Returns each arc's amount in a maximum flow.
std::vector<double> MaximumFlow(const Arcs& arcs, int source, int target,
                                const double* capacities);

// For weights of 0 or more: a tree on the vertices that has a lightest cut
// between each two (Gomory and Hu, "Multi-terminal network flows"). Each
// vertex's cut sets it and its descendants apart from the rest.
struct CutTree {
  std::vector<int> parents;  // -1 for the root.
  std::vector<double> weights;
};
CutTree FindCutTree(const Arcs& edges, const double* weights);

// For costs of 0 or more. Returns the arcs of a cheapest path, or none.
using PathSolver = std::function<std::vector<int>(const double* cost)>;
PathSolver NewPathSolver(const Arcs& arcs, int source, int target);

// For lengths of 0 or more. Infinite where the source does not reach.
std::vector<double> DistancesFrom(const Arcs& arcs, int source,
                                  const double* lengths);

// The Gallai-Edmonds structure of a graph's maximum matchings.
enum class MatchingRole {
  kMissable,  // Some maximum matching leaves the vertex out.
  kBarrier,   // Not missable, but next to a vertex that is.
  kOther,
};
std::vector<MatchingRole> MatchingRoles(const Arcs& edges);

}  // namespace saddle

#endif  // CORE_GRAPHS_SOLVERS_H_
