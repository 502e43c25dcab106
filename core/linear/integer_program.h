// Integer programs. Small ones are solved by enumeration, and the rest by Cbc.
#ifndef CORE_LINEAR_INTEGER_PROGRAM_H_
#define CORE_LINEAR_INTEGER_PROGRAM_H_

#include <optional>
#include <vector>

#include "core/linear/sparse_rows.h"
#include "saddle/game.h"

namespace saddle {

// Cbc's tolerances are absolute, so it loses solutions when a row's largest
// entry is too many times its smallest. That ratio is the row's span. Of 5,000
// tight programs at each span, none went wrong at this one, two at 1e7 and ten
// at 1e9.
inline constexpr double kWidestTrustedRow = 1e6;

// What a search for a cheapest vector has found, whether or not it has ended.
struct Findings {
  // The solutions found, the cheapest first. It is empty only if there is none,
  // or if the search found none and was given none to fall back on.
  std::vector<Vector> vertices;
  // A lower bound on the cost of every solution. It is infinite if there is
  // proven to be none.
  double bound = -kInfinity;
  // Whether the first of `vertices` is proven to be optimal.
  bool exact = false;
};

// The integer vectors within `box` whose rows' sums are within `limits`.
struct IntegerProgram {
  int size() const { return Size(box); }
  void EndRow(Interval limit) {
    rows.EndRow();
    limits.push_back(limit);
  }
  // Returns the first row that x breaks by more than `share` times the total
  // magnitude of that row's terms, or nothing. The default allows only for
  // decimals such as 0.1, which no double holds exactly.
  std::optional<int> BrokenRow(In x, double share = 1e-15) const;
  // Returns a row whose span is too wide for Cbc even when tightened, if the
  // program is also too large to enumerate. A search then finds solutions, but
  // proves next to nothing. Returns nothing if searches can be trusted.
  std::optional<int> UnprovableRow() const;
  double VectorsInBox() const;
  // Returns the most memory that one Search() holds.
  double SearchBytes() const;

  // Searches for a solution of least cost, for about `effort` units of work.
  // `known` is a solution to fall back on, or is empty. Each solution that is
  // returned has passed BrokenRow().
  Findings Search(In cost, double effort, In known = {}) const;

  SparseRows rows;
  std::vector<Interval> limits;
  std::vector<Interval> box;
};

}  // namespace saddle

#endif  // CORE_LINEAR_INTEGER_PROGRAM_H_
