#ifndef CORE_LINEAR_LINEAR_PROGRAM_H_
#define CORE_LINEAR_LINEAR_PROGRAM_H_

#include <memory>
#include <span>
#include <vector>

#include "core/linear/sparse_rows.h"
#include "saddle/game.h"

class ClpSimplex;

namespace saddle {

// A linear program as plain data: minimise costs·x. `bounds` has an interval
// for each variable, followed by one for each row's sum.
struct ProgramData {
  SparseRows columns;
  Vector costs;
  std::vector<Interval> bounds;
};

// A linear program that is minimised by Clp's simplex methods. It can grow
// between solves, and each solve starts from the last basis. This is the one
// place that calls those methods directly. Clp ends the process on a number
// that it cannot take, so it is never given one: the solve fails instead.
class LinearProgram {
 public:
  using Entries = std::span<const SparseRows::Entry>;
  enum class Status { kOptimal, kUnfinished, kInfeasible, kUnbounded, kFailed };
  enum class Method { kPrimal, kDual };

  LinearProgram();
  LinearProgram(const LinearProgram&) = delete;
  LinearProgram& operator=(const LinearProgram&) = delete;
  ~LinearProgram();

  // These add a column or a row, and return its index. `entries` may name only
  // rows or columns that have been added already.
  int AddColumn(double cost, Interval bounds, Entries entries = {});
  int AddRow(Interval bounds, Entries entries = {});
  void SetCosts(In costs);
  void SetCost(int column, double cost);
  // Holds a column at this value.
  void Fix(int column, double value);
  // Fixes at its bound each row and column whose dual is at least `least` in
  // magnitude, so that only the optimal solutions stay feasible. Call it after
  // a solve that ended as kOptimal.
  void KeepToOptimalFace(double least);
  ProgramData Export();

  // Stops as kUnfinished after about `budget` units of work, and can be called
  // again to go on.
  Status Solve(Method method, double budget = kInfinity);
  // These three describe the last solve's solution, and are valid until the
  // program next changes.
  In values() const;
  In duals() const;
  bool IsBasic(int column) const;

  // Basis() returns Clp's status for each column and then each row, and
  // SetBasis() restores them. SetBasis() ignores a basis of another size.
  Vector Basis();
  void SetBasis(In basis);
  // Bounds() returns the lower and the upper bound of each column and then each
  // row, and SetBounds() restores them. SetBounds() ignores a list of another
  // size.
  Vector Bounds();
  void SetBounds(In bounds);

 private:
  // Rows or columns that Clp has not been given yet. It takes many at once much
  // faster than one at a time.
  struct Batch {
    std::vector<int> starts{0};
    std::vector<int> indices;
    Vector values;
    Vector lower;
    Vector upper;
    Vector costs;
  };
  // These return their argument in a form that Clp can take. If there is no
  // such form, they set `unfit_`, which makes every later solve fail.
  double Admit(double number);
  Interval Admit(Interval bounds);
  // Appends a row or a column to `batch`. `crossing` is the number of columns
  // or rows that its entries may name.
  void AddLine(Interval bounds, Entries entries, int crossing, Batch& batch);
  void FlushRows();
  void FlushColumns();

  std::unique_ptr<ClpSimplex> model_;
  Batch rows_;
  Batch columns_;
  bool unfit_ = false;
};

}  // namespace saddle

#endif  // CORE_LINEAR_LINEAR_PROGRAM_H_
