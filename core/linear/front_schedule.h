// The order of work in a multifrontal factorisation, and in its solves.
#ifndef CORE_LINEAR_FRONT_SCHEDULE_H_
#define CORE_LINEAR_FRONT_SCHEDULE_H_

#include <span>
#include <vector>

#include "absl/functional/function_ref.h"
#include "core/base/kernels.h"

namespace saddle {

// Returns the work of factoring a front that has `own` variables of its own, of
// which `pivots` are eliminated, and `boundary` variables of later fronts.
double FrontWork(double own, double pivots, double boundary);

// Groups a forest of fronts into a tree of tasks. A task is some complete
// subtrees, or a chain of the large fronts above them. Two tasks may run at the
// same time unless one is above the other.
//
// In a solve, a front changes variables of the fronts above it. So that tasks
// share nothing, each has its own copies of the variables that it does not own.
class FrontSchedule {
 public:
  using Visit = absl::FunctionRef<void(int task)>;

  FrontSchedule() = default;
  // parents[f] is front f's parent, which is a later front or -1, and work[f]
  // is the work of factoring f.
  FrontSchedule(std::span<const int> parents, In work);

  int num_tasks() const { return Size(tasks_); }
  int task_of(int front) const { return task_of_[front]; }
  // Returns the task's fronts, in ascending order.
  std::span<const int> fronts(int task) const { return tasks_[task].fronts; }

  // Gives each task its copies of other tasks' variables, and rewrites
  // boundary(front) for every front to name those copies. owners[v] is the
  // front that owns variable v. The copies are numbered after the variables.
  void MakeCopies(std::span<const int> owners,
                  absl::FunctionRef<std::span<int>(int front)> boundary);
  int num_values() const { return num_values_; }

  // Visits each task after those below it.
  void Up(Visit visit) const { Up(0, visit); }
  // Visits each task after those below it, as Up() does. Before a task's visit,
  // the copies that lower tasks hold of its variables are added to those
  // variables. `values` has num_values() entries.
  void Forward(Out values, Visit visit) const;
  // Visits each task before those below it, with the copies brought up to date.
  void Backward(Out values, Visit visit) const { Backward(0, values, visit); }

 private:
  struct Copied {
    int variable;
    int copy;
  };
  struct Task {
    std::vector<int> fronts;
    std::vector<int> children;
    std::vector<Copied> lent;  // Its variables that tasks below have copied.
  };

  void Up(int task, Visit visit) const;
  void Backward(int task, Out values, Visit visit) const;

  std::vector<Task> tasks_{1};  // The first is above all the others.
  std::vector<int> task_of_;
  int num_variables_ = 0;
  int num_values_ = 0;
};

}  // namespace saddle

#endif  // CORE_LINEAR_FRONT_SCHEDULE_H_
