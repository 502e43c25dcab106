// Guards who walk on a graph, and the attacks that they foil.
#ifndef CORE_WALKS_WALK_RULES_H_
#define CORE_WALKS_WALK_RULES_H_

#include <algorithm>
#include <vector>

#include "core/base/kernels.h"
#include "core/linear/whole_program.h"

namespace saddle {

// The steps at which a guard is at a vertex, in order. Between two that are not
// next to each other, the guard is on a long edge.
struct Visit {
  int step;
  int vertex;
};
using Walk = std::vector<Visit>;

// The elements are first each guard's position, step by step, and then the
// attacks. An attack is a vertex and a window of `attack_steps` steps in a row.
struct WalkRules {
  struct Move {
    int to;
    int steps;
  };

  int windows() const { return steps - attack_steps + 1; }
  int positions() const { return guards * steps * vertices; }
  int size() const { return positions() + windows() * vertices; }
  int PositionOf(int guard, Visit visit) const {
    return (guard * steps + visit.step) * vertices + visit.vertex;
  }
  // The windows that hold a step are from the first up to, but not, the end.
  int FirstWindow(int step) const {
    return std::max(step - attack_steps + 1, 0);
  }
  int EndWindow(int step) const { return std::min(step + 1, windows()); }
  // Writes the attacks that the positions in `vertex` foil.
  void FillAttacks(Out vertex) const;

  int vertices;
  int guards;
  int steps;
  int attack_steps;
  std::vector<std::vector<Move>> moves;  // From each vertex, besides staying.
  std::vector<bool> is_base;             // All are, if there are no bases.
};

// The same set as an integer program, with further variables after the
// elements. Throws Abort if that would be large.
WholeProgram ToWholeProgram(const WalkRules& rules);

}  // namespace saddle

#endif  // CORE_WALKS_WALK_RULES_H_
