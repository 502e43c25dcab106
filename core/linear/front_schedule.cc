#include "core/linear/front_schedule.h"

#include <algorithm>
#include <utility>

#include "core/base/parallel.h"

namespace saddle {
namespace {

// A solve does about a tenth of a factorisation's work, and must still repay
// the hand-over of a task.
constexpr double kSolveShare = 0.1;

}  // namespace

// In nanoseconds, roughly, as fitted to poker and dice: a fixed part, the
// passes over the matrix, over its update and, in solving, over its columns of
// the factor, and the multiplications, of which vector instructions do many at
// once.
double FrontWork(double own, double pivots, double boundary) {
  const double size = own + boundary;
  const double multiplications =
      pivots *
      (pivots * pivots / 6 + pivots * boundary / 2 + boundary * boundary / 2);
  return 150 + 0.8 * size * size + 1.5 * boundary * boundary +
         3 * pivots * (pivots + boundary) + multiplications / 16;
}

FrontSchedule::FrontSchedule(std::span<const int> parents, In work)
    : task_of_(parents.size()) {
  const int n = Size(parents);
  const double total = Sum(work);
  const double share = total / PiecesFor(kSolveShare * total);
  // A front is large if its subtree has more than one task's share. Entry n
  // stands for what is above the roots.
  Vector below(work.begin(), work.end());
  below.push_back(0);
  std::vector<int> large_children(n + 1);
  const auto above = [&](int f) { return parents[f] < 0 ? n : parents[f]; };
  for (int f = 0; f < n; ++f) {
    below[above(f)] += below[f];
    if (below[f] > share) ++large_children[above(f)];
  }
  // Small subtrees are packed into bins. This is the work in each task so far.
  Vector filled{0};
  const auto add_task = [&](int parent) {
    tasks_[parent].children.push_back(num_tasks());
    tasks_.emplace_back();
    filled.push_back(0);
    return num_tasks() - 1;
  };
  std::vector<int> open_bin(n + 2, -1);  // Below each task.
  for (int f = n - 1; f >= 0; --f) {
    const int host = parents[f] < 0 ? 0 : task_of_[parents[f]];
    if (below[f] > share) {
      task_of_[f] = large_children[above(f)] == 1 ? host : add_task(host);
    } else if (parents[f] >= 0 && below[parents[f]] <= share) {
      task_of_[f] = host;
    } else {
      int& bin = open_bin[host];
      if (bin < 0 || filled[bin] + below[f] / 2 > share) bin = add_task(host);
      filled[task_of_[f] = bin] += below[f];
    }
  }
  for (int f = 0; f < n; ++f) tasks_[task_of_[f]].fronts.push_back(f);
}

void FrontSchedule::MakeCopies(
    std::span<const int> owners,
    absl::FunctionRef<std::span<int>(int front)> boundary) {
  num_values_ = num_variables_ = Size(owners);
  std::vector<int> copies(owners.size(), -1);
  for (int task = 0; task < num_tasks(); ++task) {
    const int first_copy = num_values_;
    for (const int front : fronts(task)) {
      for (int& variable : boundary(front)) {
        const int owner = task_of_[owners[variable]];
        if (owner == task) continue;
        if (copies[variable] < first_copy) {
          copies[variable] = num_values_++;
          tasks_[owner].lent.push_back({variable, copies[variable]});
        }
        variable = copies[variable];
      }
    }
  }
}

void FrontSchedule::Up(int task, Visit visit) const {
  const std::vector<int>& children = tasks_[task].children;
  ParallelFor(Size(children), [&](int i) { Up(children[i], visit); });
  visit(task);
}

void FrontSchedule::Forward(Out values, Visit visit) const {
  std::ranges::fill(values.subspan(num_variables_), 0.0);
  Up([&](int task) {
    for (const auto [variable, copy] : tasks_[task].lent)
      values[variable] += values[copy];
    visit(task);
  });
}

void FrontSchedule::Backward(int task, Out values, Visit visit) const {
  visit(task);
  for (const auto [variable, copy] : tasks_[task].lent)
    values[copy] = values[variable];
  const std::vector<int>& children = tasks_[task].children;
  ParallelFor(Size(children),
              [&](int i) { Backward(children[i], values, visit); });
}

}  // namespace saddle
