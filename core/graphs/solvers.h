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

// Finds a cheapest 0/1 flow in which each vertex's outflow less its inflow is
// its supply, and writes it to `flow`. Returns false if there is none. Unless
// `reduced` is null, it gets the reduced costs, which are at least 0 on unused
// arcs and at most 0 on used ones.
using FlowSolver =
    std::function<bool(const double* cost, double* flow, double* reduced)>;
FlowSolver NewFlowSolver(const Arcs& arcs, const std::vector<int>& supplies);

// Finds a cheapest perfect matching of any graph by Edmonds' blossom algorithm,
// and writes 1 for its edges and 0 for the others. Returns false if there is
// none.
using MatchingSolver =
    std::function<bool(const double* cost, double* matching)>;
MatchingSolver NewMatchingSolver(const Arcs& edges);

// Returns which vertices are on the source's side of a cheapest cut. Costs must
// be 0 or more.
using CutSolver = std::function<std::vector<bool>(const double* cost)>;
CutSolver NewCutSolver(const Arcs& arcs, int source, int target);

// Returns each arc's amount in a maximum flow. Capacities must be 0 or more.
std::vector<double> MaximumFlow(const Arcs& arcs, int source, int target,
                                const double* capacities);

// A tree on the vertices that holds a minimum cut between each two of them
// (Gomory and Hu, "Multi-terminal network flows"). weights[v] is the weight of
// the cut between v with its descendants and the rest. The edges' weights must
// be 0 or more.
struct CutTree {
  std::vector<int> parents;  // -1 for the root.
  std::vector<double> weights;
};
CutTree FindCutTree(const Arcs& edges, const double* weights);

// Returns the arcs of a cheapest path, from the target back to the source, or
// no arcs if there is no path. Costs must be 0 or more.
using PathSolver = std::function<std::vector<int>(const double* cost)>;
PathSolver NewPathSolver(const Arcs& arcs, int source, int target);

// Returns each vertex's distance from `source`, which is infinite where there
// is no path. Lengths must be 0 or more.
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
