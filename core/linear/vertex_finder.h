#ifndef CORE_LINEAR_VERTEX_FINDER_H_
#define CORE_LINEAR_VERTEX_FINDER_H_

#include <vector>

#include "core/linear/linear_program.h"
#include "core/linear/sparse_rows.h"

namespace saddle {

// The polyhedron {x >= 0 : rows·x = bounds}, but with <= in the first
// `inequalities` rows.
struct Polyhedron {
  // How far row i is broken, and the size of its terms at x. Rounding errors
  // are in proportion to that size.
  struct Residual {
    double excess;
    double terms;
  };
  Residual ResidualOf(int i, In x) const;

  // Clp takes a much larger bound for an infinite one.
  static constexpr double kLargestBound = 0x1p56;

  // Returns the same set in the variables x[j]/units[j], with each row divided
  // by about its largest coefficient. The units are powers of two, so nothing
  // is rounded. An inequality's bound is lowered to kLargestBound if it is
  // over.
  Polyhedron InUnits(In units) const;
  // Returns several choices of `units` for InUnits(), the most promising first.
  std::vector<Vector> CandidateUnits() const;

  SparseRows rows;
  Vector bounds;
  int inequalities = 0;
};

// Minimises over a well scaled polyhedron by the simplex method. Clp's
// tolerances are absolute, so every vertex is checked against each row's own
// terms before it is believed. If the check fails, a small polyhedron is solved
// again with 62 digits.
class VertexFinder {
 public:
  // The share of its terms by which a vertex may break a row.
  static constexpr double kTolerance = 1e-10;

  // `polyhedron` must outlive the finder.
  explicit VertexFinder(const Polyhedron& polyhedron);

  bool empty() const { return empty_; }
  // Writes a vertex of least cost. Returns kOptimal only if that vertex has
  // passed the check.
  LinearProgram::Status Minimize(In cost, Out vertex);

 private:
  LinearProgram::Status Refine(In cost, Out vertex);

  const Polyhedron& polyhedron_;
  // The variables' columns, followed by a slack's column for each inequality.
  SparseRows columns_;
  LinearProgram program_;
  bool empty_;
  Vector start_;  // The basis that every solve starts from.
};

}  // namespace saddle

#endif  // CORE_LINEAR_VERTEX_FINDER_H_
