// Integer programs. Small ones are listed, and the rest go to Cbc.
#ifndef CORE_LINEAR_WHOLE_PROGRAM_H_
#define CORE_LINEAR_WHOLE_PROGRAM_H_

#include <optional>
#include <vector>

#include "core/linear/sparse_rows.h"
#include "saddle/game.h"

namespace saddle {

// Cbc's tolerances are absolute, so it loses vectors when a row's largest entry
// is too many times its smallest. Of 5,000 tight programs at each span, none
// went wrong at this one, two at 1e7 and ten at 1e9.
inline constexpr double kWidestTrustedRow = 1e6;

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
  // A row that is too wide for Cbc even when tightened, in a program that is
  // too large to list. A search then finds vectors, but proves next to nothing.
  std::optional<int> UnprovableRow() const;
  double VectorsInBox() const;
  // The most memory that one Search() holds.
  double SearchBytes() const;

  // Searches for about `effort` units of work. `known` is a vector of the
  // program to fall back on, or empty. Each vertex has passed BrokenRow().
  Findings Search(In cost, double effort, In known = {}) const;

  SparseRows rows;
  std::vector<Interval> limits;
  std::vector<Interval> box;
};

}  // namespace saddle

#endif  // CORE_LINEAR_WHOLE_PROGRAM_H_
