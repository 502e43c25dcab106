#ifndef CORE_TREES_DECISION_TREE_H_
#define CORE_TREES_DECISION_TREE_H_

#include <algorithm>
#include <span>
#include <vector>

#include "core/base/kernels.h"
#include "core/base/parallel.h"
#include "saddle/game.h"

namespace saddle {

// One player's decisions in sequence form. Move 0 is the start, and is always
// made. Each decision (an information set) follows an earlier move, and has two
// or more moves of its own. A plan (a realisation plan) gives each move the
// chance that the player's own choices lead to it.
//
// Steps at which the player has no choice are left out. So a set's element is
// not itself a move: its amount is a fixed share of some move's chance.
//
// Every method takes one pass over the tree, and none can be interrupted.
struct DecisionTree {
  int num_decisions() const { return Size(parents); }
  int num_moves() const { return starts.back(); }
  int num_elements() const { return Size(move_of); }
  // Returns the part of `by_move`, which has an entry for each move, that
  // belongs to `decision`.
  template <class T>
  std::span<T> Moves(int decision, std::span<T> by_move) const {
    return by_move.subspan(starts[decision],
                           starts[decision + 1] - starts[decision]);
  }

  // Adds a decision with `count` moves that follows the move `parent`, and
  // returns its first move.
  int AddDecision(int parent, int count);
  void AddElement(int move, double share);

  // Divides a large tree into branches, so that threads can share the passes
  // over it. Call it after the last AddDecision().
  void FindBranches();

  // Down() visits each decision before those that follow it, and Up() visits
  // each after them. A visit may change the entries of its decision's moves,
  // and in Up() also the entry of the parent move.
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

  // Writes to `point` the amount of each element under `plan`.
  void Lift(In plan, Out point) const;
  // Writes the plan that gives `point`, which must be in the set. It is the
  // inverse of Lift().
  void Lower(In point, Out plan) const;
  // Writes the cost of each move, which is the sum of its elements' costs times
  // their shares.
  void Gather(In element_costs, Out move_costs) const;
  // Writes the plan that picks each move of a decision in proportion to its
  // weight, or evenly where all are 0. `plan` may be `weights`, which must not
  // be negative.
  void Normalize(In weights, Out plan) const;
  // Adds to each move's cost the least that can follow it. Returns the least
  // cost of any plan.
  double AddLeastCosts(Out move_costs) const;

  std::vector<int> parents;    // The move that each decision follows.
  std::vector<int> starts{1};  // Each decision's first move, and then the end.
  // Element e's amount is share_of[e] times the chance of the move move_of[e].
  std::vector<int> move_of;
  Vector share_of;
  // These are empty unless FindBranches() has divided the tree. `trunk` has the
  // decisions that follow the start, and `branches` has the others, in groups
  // that have no move in common.
  std::vector<int> trunk;
  std::vector<std::vector<int>> branches;
};

}  // namespace saddle

#endif  // CORE_TREES_DECISION_TREE_H_
