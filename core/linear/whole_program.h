// Integer programs, on Cbc.
#ifndef CORE_LINEAR_WHOLE_PROGRAM_H_
#define CORE_LINEAR_WHOLE_PROGRAM_H_

#include <optional>
#include <vector>

#include "core/linear/sparse_rows.h"
#include "saddle/game.h"

namespace saddle {

// What a search for a cheapest vector has found, whether or not it has ended.
struct Findings {
  // The cheapest first. Empty only if there is no vector, or none was known.
  std::vector<Vector> vertices;
  // No vector costs less. It is infinite if there is proven to be none.
  double bound = -kInfinity;
  bool exact = false;  // The first vertex costs just that.
};

// The whole vectors within `box` whose rows' sums are within `limits`.
struct WholeProgram {
  int size() const { return Size(box); }
  void EndRow(Interval limit) {
    rows.EndRow();
    limits.push_back(limit);
  }
  // The first row that x breaks by more than `share` of that row's terms. The
  // default allows only for decimals such as 0.1, which no double holds.
  std::optional<int> BrokenRow(In x, double share = 1e-15) const;
  // The most memory that one Search() holds.
  double SearchBytes() const;

  // Branch and bound, for about `effort` units of work. `known` is a vector of
  // the program to fall back on, or empty. Each vertex has passed BrokenRow(),
  // but the bound rests on Cbc's tolerances.
  Findings Search(In cost, double effort, In known = {}) const;

  SparseRows rows;
  std::vector<Interval> limits;
  std::vector<Interval> box;
};

}  // namespace saddle

#endif  // CORE_LINEAR_WHOLE_PROGRAM_H_
