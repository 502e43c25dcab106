#ifndef CORE_LINEAR_LINEAR_PROGRAM_H_
#define CORE_LINEAR_LINEAR_PROGRAM_H_

#include <memory>
#include <span>
#include <vector>

#include "core/linear/sparse_rows.h"
#include "saddle/game.h"

class ClpSimplex;

namespace saddle {

// Minimise costs·x, with x and then the rows' sums within `bounds`.
struct ProgramData {
  SparseRows columns;
  Vector costs;
  std::vector<Interval> bounds;
};

// A minimisation for Clp's simplex methods, which can grow between solves and
// then starts from the basis before. This is the one place that calls them. Clp
// ends the process on a number that it cannot take, so it is never given one:
// the solve fails instead.
class LinearProgram {
 public:
  using Entries = std::span<const SparseRows::Entry>;
  enum class Status { kOptimal, kUnfinished, kInfeasible, kUnbounded, kFailed };
  enum class Method { kPrimal, kDual };

  LinearProgram();
  LinearProgram(const LinearProgram&) = delete;
  LinearProgram& operator=(const LinearProgram&) = delete;
  ~LinearProgram();

  // Each returns its number. The entries are in rows or columns already added.
  int AddColumn(double cost, Interval bounds, Entries entries = {});
  int AddRow(Interval bounds, Entries entries = {});
  void SetCosts(In costs);
  void SetCost(int column, double cost);
  // Holds a column at this value.
  void Fix(int column, double value);
  // After an optimal solve: holds each row and column whose dual is at least
  // `least` in size at its bound. Only the optimal solutions are then feasible.
  void KeepToOptimalFace(double least);
  ProgramData Export();

  // Stops as kUnfinished after about `budget` units of work, and can be called
  // again to go on.
  Status Solve(Method method, double budget = kInfinity);
  // After a solve, until the next change.
  In values() const;
  In duals() const;
  bool IsBasic(int column) const;

  // The status of each column and then each row. A basis of another size is
  // ignored.
  Vector Basis();
  void SetBasis(In basis);
  // The same for the lower and the upper bound of each.
  Vector Bounds();
  void SetBounds(In bounds);

 private:
  // Lines that Clp has not been given yet. It takes many at once much faster.
  struct Batch {
    std::vector<int> starts{0};
    std::vector<int> indices;
    Vector values;
    Vector lower;
    Vector upper;
    Vector costs;
  };
  // These give back what Clp can take. Anything else marks the program unfit.
  double Admit(double number);
  Interval Admit(Interval bounds);
  // The entries must be in the first `crossing` lines of the other kind.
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
