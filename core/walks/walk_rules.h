// Guards who walk on a graph, and the attacks that they foil.
#ifndef CORE_WALKS_WALK_RULES_H_
#define CORE_WALKS_WALK_RULES_H_

#include <algorithm>
#include <vector>

#include "core/base/kernels.h"
#include "core/linear/integer_program.h"

namespace saddle {

// A guard's presence at a vertex at one step. A Walk lists its visits in order.
// Between two whose steps are not consecutive, the guard is on a long edge.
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
  // The windows that contain `step` are those from FirstWindow(step) up to, but
  // not including, EndWindow(step).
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
  // Whether a walk may start and end at each vertex. It is true everywhere if
  // no bases were given.
  std::vector<bool> is_base;
};

// Returns the same set as an integer program, with further variables after the
// elements. Throws Abort if that would be large.
IntegerProgram ToIntegerProgram(const WalkRules& rules);

}  // namespace saddle

#endif  // CORE_WALKS_WALK_RULES_H_
