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
  // Returns a number below num_vertices that names the tight set which the last
  // Pack() put v in.
  int TightSetOf(int v) { return tight_.Find(group_[v]); }

  // Tests x on a block, over whose edges it must add up to the block's rank.
  // Returns false if x is in the block's spanning tree polytope. Otherwise
  // returns true, and renumbers the ends of `edges` so that they form two
  // separate minors. The restriction to the tight sets keeps the vertex numbers
  // below num_vertices, and the contraction of those sets gets numbers from
  // there up to twice num_vertices.
  bool SplitBlock(int num_vertices, std::span<Edge> edges, In x);

  // Divides each edge's amount between its two ends, so that the last vertex
  // holds nothing and every other holds 1. x must be a point of a connected
  // graph's spanning tree polytope. Returns what edges[e].u holds at index 2e,
  // and what edges[e].v holds at 2e + 1. An amount that does not fit is reduced
  // until it does.
  Vector Share(int num_vertices, std::span<const Edge> edges, In x);

 private:
  // Half of an edge. Ends 2e and 2e + 1 are those of edge e.
  struct End {
    double share;  // Held by this end's vertex.
    int other;     // The vertex at the far end.
    // The next end in its vertex's list, or kUnlisted if this end is not in the
    // list.
    int next;
  };
  struct Vertex {
    // How much more this vertex may hold.
    double room = 0;
    // The head of a list that includes every end at which it holds a share.
    int first = -1;
    int seen = 0;  // The number of the last search that reached this vertex.
    int reached_by = -1;  // The end by which that search reached it.
    int previous = -1;    // The vertex that holds that end.
  };
  static constexpr int kUnlisted = -2;

  // Resets the packing, and lists each edge with a positive amount under the
  // higher-numbered of its ends' groups.
  void Schedule(int num_groups, std::span<const Edge> edges, In x);
  // Makes room for `amount` at vertex w, and takes that room. Returns how much
  // of the amount did not fit, or 0 if that is at most `tolerance`.
  double FindRoom(int w, double amount, double tolerance);
  // Adds edge e between `holder` and `other`, with all of `amount` held by
  // `holder`.
  void Link(int e, int holder, int other, double amount);
  bool Search(int w, double wanted);
  void DrawRoomIn();

  // Each vertex's group. Vertices that are joined by edges with an amount of 1
  // form a group, which the packer treats as one vertex.
  std::vector<int> group_;
  DisjointSets tight_;
  std::vector<Vertex> vertices_;
  std::vector<End> ends_;
  // The first edge that Schedule() listed under each group.
  std::vector<int> arriving_;
  std::vector<int> next_edge_;  // The edge after each edge in its list.
  std::vector<int> queue_;
  int search_ = 0;
  WorkMeter meter_;
};

}  // namespace saddle

#endif  // CORE_GRAPHS_FOREST_PACKER_H_
