#ifndef CORE_GRAPHS_FOREST_PACKER_H_
#define CORE_GRAPHS_FOREST_PACKER_H_

#include <span>
#include <vector>

#include "core/base/abort.h"
#include "core/base/kernels.h"
#include "core/graphs/blocks.h"
#include "core/graphs/disjoint_sets.h"

namespace saddle {

// Fits amounts x on a graph's edges into the forest polytope, by maximum flows.
//
// x(E[U]) <= |U| - 1 holds for all U that contain v exactly when each edge's x
// can be shared between its ends so that v holds nothing and no vertex holds
// more than 1. So add the vertices one at a time, and give each edge of the new
// vertex to its other end, making room along augmenting paths. That is the
// textbook's one maximum flow for each vertex, but each starts from the flow
// before, so all of them together route x(E) once. If a search finds no room,
// the vertices that it reached are tight with the new one, and are contracted.
//
// Searches are shortest if vertices with near numbers are near in the graph.
class ForestPacker {
 public:
  // Returns whether x is outside the polytope. If so, the edges inside the
  // tight sets maximise x(S) - rank(S). Edge e has the amount x[edges[e].id].
  bool Pack(int num_vertices, std::span<const Edge> edges, In x);
  // After Pack(): a number below num_vertices that names v's tight set.
  int TightSetOf(int v) { return tight_.Find(group_[v]); }

  // For a block whose x adds up to its rank. Returns false if x is in its
  // polytope. Otherwise renumbers the vertices, up to twice num_vertices, so
  // that the edges are the restriction to the tight sets and, apart from that,
  // their contraction. The restriction's vertices are those below num_vertices.
  bool SplitBlock(int num_vertices, std::span<Edge> edges, In x);

  // For a point of a connected graph's spanning tree polytope: shares it out so
  // that the last vertex holds nothing and every other holds 1. Returns what
  // edges[e].u holds at 2e, and what edges[e].v holds at 2e + 1. An amount that
  // does not fit is cut short.
  Vector Share(int num_vertices, std::span<const Edge> edges, In x);

 private:
  // Half of an edge. Ends 2e and 2e + 1 are those of edge e.
  struct End {
    double share;  // Held by this end's vertex.
    int other;     // The vertex at the far end.
    int next;      // In its vertex's list; kUnlisted if it is not in it.
  };
  struct Vertex {
    double room = 0;
    int first = -1;       // A list that has all its ends with a share.
    int seen = 0;         // The last search that reached it,
    int reached_by = -1;  // by this end,
    int previous = -1;    // which this vertex holds.
  };
  static constexpr int kUnlisted = -2;

  // Lists each edge at the later of its ends' groups.
  void Schedule(int num_groups, std::span<const Edge> edges, In x);
  // Returns how much of `amount` found no room, if that is over `tolerance`.
  double FindRoom(int w, double amount, double tolerance);
  void Link(int e, int holder, int other, double amount);
  bool Search(int w, double wanted);
  void DrawRoomIn();

  // The packer's vertices are groups, which edges with an amount of 1 join.
  std::vector<int> group_;
  DisjointSets tight_;
  std::vector<Vertex> vertices_;
  std::vector<End> ends_;
  std::vector<int> arriving_;   // Each group's first edge, and then each edge's
  std::vector<int> next_edge_;  // successor.
  std::vector<int> queue_;
  int search_ = 0;
  WorkMeter meter_;
};

}  // namespace saddle

#endif  // CORE_GRAPHS_FOREST_PACKER_H_
