#ifndef CORE_LINEAR_QUASIDEFINITE_H_
#define CORE_LINEAR_QUASIDEFINITE_H_

#include <memory>
#include <optional>
#include <vector>

#include "core/linear/blas.h"
#include "core/linear/front_schedule.h"
#include "core/linear/fronts.h"
#include "core/linear/sparse_rows.h"

namespace saddle {

// Solves [-D A'; A E]·v = b for positive diagonals D and E. Such a matrix can
// be factored in any order (Vanderbei, "Symmetric quasidefinite matrices"), so
// the pattern is analysed once. It is multifrontal, and can be interrupted.
class Quasidefinite {
 public:
  // Returns the symbolic factorisation, or nothing if the fill is too large.
  // `columns` is A by column, and `weak` is 1 for each diagonal entry that is
  // nearly 0.
  static std::optional<FrontTree> Analyze(const SparseRows& columns,
                                          std::span<const int> weak);
  // `columns` must outlive this.
  Quasidefinite(const SparseRows& columns, FrontTree tree);

  // Factors the matrix. `diagonal` holds the entries of -D and then those of E.
  void Factor(In diagonal);
  // Writes the solution for the right side b to v, with up to `refinements`
  // steps of iterative refinement.
  void Solve(In b, int refinements, Vector& v);
  // Returns b minus the product of v and the matrix that was last factored.
  Vector Residual(In b, In v);

  // A nonzero entry in a sparse column of a front's panel.
  struct SparseEntry {
    int row;
    int column;
    double value;
  };

 private:
  // The offsets at which a front's data begin in the shared arrays, and its
  // links in the tree of fronts.
  struct Layout {
    size_t panel = 0;    // In `factor_`.
    size_t entries = 0;  // In `entries_`, up to the next front's.
    size_t places = 0;   // In `rows_in_parent_`.
    size_t update = 0;   // In `leaf_updates_`, for a leaf.
    int first_child = -1;
    int sibling = -1;
    int pieces = 1;  // The number of pieces into which its assembly is cut.
    // How many of a leaf's first columns are nearly empty below its pivots, and
    // the entries that they do have there.
    int sparse = 0;
    std::vector<SparseEntry> sparse_entries;
  };

  View<double> PanelOf(int front);
  View<double> UpdateOf(int front);
  In SignsOf(int front) const;
  void FactorFront(int front);
  // Clears the front's columns whose index is `piece` modulo `pieces`, and adds
  // the children's updates to them.
  void Assemble(int front, int piece, int pieces);
  void Forward(int front, Out v, Vector& scratch);
  void Backward(int front, Out v, Vector& scratch);
  // Solves with the factor by forward and backward substitution, without
  // refinement.
  void Substitute(In b, Out result);

  const SparseRows& columns_;
  FrontTree tree_;
  FrontSchedule schedule_;
  std::vector<Layout> layouts_;
  // A's entries by front, each with its index in that front's panel.
  std::vector<SparseRows::Entry> entries_;
  // For each of a front's later neighbours, its row in the parent front.
  std::vector<int> rows_in_parent_;
  // The pivots' signs and the diagonal, both in elimination order.
  Vector signs_;
  Vector pivots_;
  Vector diagonal_;
  // A solve's values in elimination order, followed by the tasks' copies.
  Vector values_;
  Vector factor_;
  // What each front leaves to be added to its parent.
  Vector leaf_updates_;
  std::vector<std::unique_ptr<double[]>> updates_;  // NOLINT: not zeroed.
};

}  // namespace saddle

#endif  // CORE_LINEAR_QUASIDEFINITE_H_
