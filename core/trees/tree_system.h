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
  // `plan` must outlive this object.
  explicit TreeSystem(const TreeFronts& plan);

  // Factors the system. `diagonal` holds the entries of D and then those of E.
  void Factor(In diagonal);
  // Overwrites `values`, which holds g and then h, with u and then v. The
  // vector grows during the call, to hold the schedule's copies.
  void Solve(Vector& values);

 private:
  using Front = TreeFronts::Front;

  // What a task needs while it factors.
  struct Scratch {
    explicit Scratch(int size);

    Vector matrix;   // A front as it is assembled.
    Vector reduced;  // That front without its basic moves.
    Vector column;
    Vector signs;
    std::vector<int> kept_rows;
  };

  double SignOf(int variable) const {
    return variable < num_row_moves_ ? 1 : -1;
  }
  View<double> PanelOf(const Front& front);
  // Returns the front's variables other than its basic moves: first the pivots,
  // and then the boundary.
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
  // Holds what KeptOf() returns, laid out as plan_.variables is.
  std::vector<int> kept_;
  // The row of the basic move, for each of plan_.decisions.
  std::vector<int> basics_;
};

}  // namespace saddle

#endif  // CORE_TREES_TREE_SYSTEM_H_
