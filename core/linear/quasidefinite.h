#ifndef CORE_LINEAR_QUASIDEFINITE_H_
#define CORE_LINEAR_QUASIDEFINITE_H_

#include <memory>
#include <vector>

#include "core/linear/blas.h"
#include "core/linear/fill_pattern.h"
#include "core/linear/sparse_rows.h"

namespace saddle {

// Solves [-D A'; A E]·v = b for positive diagonals D and E. Such a matrix has
// an LDL' factorisation in any order (Vanderbei, "Symmetric quasidefinite
// matrices"), so the pattern is analysed once. Supernodal and interruptible.
class Quasidefinite {
 public:
  // `columns` is A by column, and must outlive this. `weak` is 1 where the
  // diagonal is next to nothing. Null if the fill is too large.
  static std::unique_ptr<Quasidefinite> Analyze(const SparseRows& columns,
                                                std::span<const int> weak);
  Quasidefinite(const SparseRows& columns, std::vector<int> position,
                FillPattern pattern);

  // `diagonal` is -D and then E.
  void Factor(In diagonal);
  // With iterative refinement.
  Vector Solve(In b) const;

 private:
  void FactorPanel(View<double> panel, int first);
  Vector Substitute(In b) const;

  const SparseRows& columns_;
  std::vector<int> position_;
  FillPattern pattern_;
  Vector diagonal_;
  Vector signs_;  // By position, as are the pivots.
  Vector pivots_;
  Vector slots_;   // L, below its unit diagonal.
  Vector scaled_;  // A panel of L·D.
  Vector update_;
};

}  // namespace saddle

#endif  // CORE_LINEAR_QUASIDEFINITE_H_
