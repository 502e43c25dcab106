#ifndef CORE_TREES_TREE_SYSTEM_H_
#define CORE_TREES_TREE_SYSTEM_H_

#include <vector>

#include "core/linear/blas.h"
#include "core/trees/tree_fronts.h"

namespace saddle {

// Finds the changes (u, v) to two players' plans that make
//
//   ½·u'·D·u - g·u + u'·A·v - ½·v'·E·v + h·v
//
// stationary, for payoffs A and positive diagonals D and E.
//
// A change must keep each decision's moves adding up to the move before it. So
// one move of each decision, the basic one, is replaced by that difference.
// What is left has no constraints and is quasidefinite, so it can be factored
// in any order. The basic move is the one with the least diagonal, since adding
// that to the others' loses none of their digits.
class TreeSystem {
 public:
  // The plan must outlive it.
  explicit TreeSystem(const TreeFronts& plan);

  // `diagonal` is D and then E.
  void Factor(In diagonal);
  // Overwrites g and h with u and v. The vector grows for a while, to hold the
  // schedule's copies.
  void Solve(Vector& values);

 private:
  using Front = TreeFronts::Front;

  // What a task needs while it factors.
  struct Scratch {
    explicit Scratch(int size);

    Vector matrix;   // A front as it is assembled.
    Vector reduced;  // The same without its basic moves.
    Vector column;
    Vector signs;
    std::vector<int> kept_rows;
  };

  double SignOf(int variable) const {
    return variable < num_row_moves_ ? 1 : -1;
  }
  View<double> PanelOf(const Front& front);
  // The pivots' variables, and then the boundary's.
  std::span<int> KeptOf(const Front& front);
  double* UpdateOf(int front);

  View<double> Assemble(const Front& front, In diagonal, Scratch& scratch);
  void Eliminate(int index, View<double> matrix, Scratch& scratch);
  void Forward(int task, Out values);
  void Backward(int task, Out values);

  const TreeFronts& plan_;
  int num_row_moves_;
  std::vector<Vector> updates_;  // By task.
  Vector panels_;
  std::vector<int> kept_;    // Beside the plan's variables.
  std::vector<int> basics_;  // Beside its decisions: the row of the basic move.
};

}  // namespace saddle

#endif  // CORE_TREES_TREE_SYSTEM_H_
