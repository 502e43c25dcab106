#ifndef CORE_WALKS_TARGET_MAP_H_
#define CORE_WALKS_TARGET_MAP_H_

#include <vector>

#include "core/walks/walk_rules.h"

namespace saddle {

// A graph reduced to its targets, the vertices where there is something to
// gain. Some best walk goes from target to target by quickest ways, and waits
// only at targets. So a search needs nothing else.
class TargetMap {
 public:
  // A quickest way to another target that passes no third.
  struct Hop {
    int to;
    int steps;
    Walk between;  // With its steps counted from the start of the hop.
  };

  // `wanted` says which vertices have a gain. Those that no walk can reach are
  // left out.
  TargetMap(const WalkRules& rules, const std::vector<bool>& wanted);

  int size() const { return Size(vertices_); }
  int vertex(int target) const { return vertices_[target]; }
  const std::vector<Hop>& hops(int target) const { return hops_[target]; }
  // These return the first and the last step at which a guard can be at
  // `target`, given that its walk starts and ends at a base.
  int earliest(int target) const { return from_base_.steps[vertices_[target]]; }
  int latest(int target) const {
    return rules_.steps - 1 - to_base_.steps[vertices_[target]];
  }
  // distance() returns a lower bound on the steps until a guard at target
  // `from` can next be at target `to`. It is always 1 unless has_distances().
  bool has_distances() const { return !distances_.empty(); }
  int distance(int from, int to) const {
    return distances_.empty() ? 1 : distances_[from * size() + to];
  }

  // Returns the complete walk on the graph that makes these visits, in which
  // each `vertex` is a target's number. It adds the ways between them, and
  // those from and to a base.
  Walk Realise(const Walk& visits) const;

 private:
  // Shortest paths from a set of vertices. For each vertex, they give its
  // distance in steps and its predecessor, or -1.
  struct Ways {
    std::vector<int> steps;
    std::vector<int> before;
  };

  Ways WaysFromBases(bool backwards) const;
  std::vector<Hop> HopsFrom(int source, Ways& scratch) const;
  void FindDistances();

  const WalkRules& rules_;
  Ways from_base_;
  Ways to_base_;
  std::vector<int> vertices_;
  std::vector<int> target_at_;  // The target at each vertex, or -1.
  std::vector<std::vector<Hop>> hops_;
  std::vector<int> distances_;
};

}  // namespace saddle

#endif  // CORE_WALKS_TARGET_MAP_H_
