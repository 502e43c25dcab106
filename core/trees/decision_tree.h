#ifndef CORE_TREES_DECISION_TREE_H_
#define CORE_TREES_DECISION_TREE_H_

#include <algorithm>
#include <span>
#include <vector>

#include "core/base/kernels.h"
#include "core/base/parallel.h"
#include "saddle/game.h"

namespace saddle {

// A player's choices in turn. Move 0 is the start, and is always made. Each
// decision follows an earlier move, and has two or more moves of its own. A
// plan gives each move the chance that the player's own choices lead to it.
//
// Steps at which the player has no choice are left out. So a set's element is
// not itself a move: its amount is a fixed share of some move's chance.
//
// Every method takes one pass over the tree, and none can be interrupted.
struct DecisionTree {
  int num_decisions() const { return Size(parents); }
  int num_moves() const { return starts.back(); }
  int num_elements() const { return Size(move_of); }
  // The part of `by_move` that belongs to the decision.
  template <class T>
  std::span<T> Moves(int decision, std::span<T> by_move) const {
    return by_move.subspan(starts[decision],
                           starts[decision + 1] - starts[decision]);
  }

  // Adds a decision, and returns its first move.
  int AddDecision(int parent, int count);
  void AddElement(int move, double share);

  // After the last decision, lets threads share the passes over a large tree.
  void FindBranches();

  // Visits each decision before those that follow it, or after them. A visit
  // may change its decision's moves, and going up also the move before them.
  template <class Visit>
  void Down(Visit visit) const {
    for (int d = 0; branches.empty() && d < num_decisions(); ++d) visit(d);
    for (const int d : trunk) visit(d);
    ParallelFor(Size(branches), [&](int i) {
      for (const int d : branches[i]) visit(d);
    });
  }
  template <class Visit>
  void Up(Visit visit) const {
    for (int d = num_decisions() - 1; branches.empty() && d >= 0; --d) visit(d);
    ParallelFor(Size(branches), [&](int i) {
      std::for_each(branches[i].rbegin(), branches[i].rend(), visit);
    });
    std::for_each(trunk.rbegin(), trunk.rend(), visit);
  }

  // The elements' amounts under a plan.
  void Lift(In plan, Out point) const;
  // The reverse, for a point of the set.
  void Lower(In point, Out plan) const;
  // What each move costs, from what each element does.
  void Gather(In element_costs, Out move_costs) const;
  // The plan that picks each move in proportion to its weight, or evenly where
  // all are 0. `plan` may be `weights`, which must not be negative.
  void Normalize(In weights, Out plan) const;
  // Adds to each move's cost the least that can follow it. Returns the least
  // cost of any plan.
  double AddLeastCosts(Out move_costs) const;

  std::vector<int> parents;    // The move that each decision follows.
  std::vector<int> starts{1};  // Each decision's first move, and then the end.
  std::vector<int> move_of;    // By element, as is the next.
  Vector share_of;
  // Of a large tree: the decisions that follow the start, and groups of the
  // others that have no move in common.
  std::vector<int> trunk;
  std::vector<std::vector<int>> branches;
};

}  // namespace saddle

#endif  // CORE_TREES_DECISION_TREE_H_
