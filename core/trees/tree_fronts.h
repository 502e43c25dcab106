// Plans the solution of a game's Newton system over two decision trees.
//
// The variables are the row player's moves, and then the column player's.
// Decisions are eliminated from the leaves up, in order of how many payoffs lie
// below them. In a card game that takes each public situation's decisions
// together, after all that can follow them, so the factor stays about as small
// as the payoffs are. A front is a group of decisions that are eliminated in
// one dense matrix.
#ifndef CORE_TREES_TREE_FRONTS_H_
#define CORE_TREES_TREE_FRONTS_H_

#include <array>
#include <memory>
#include <span>
#include <vector>

#include "core/linear/front_schedule.h"
#include "core/linear/linear_map.h"
#include "core/trees/decision_tree.h"

namespace saddle {

using TreePair = std::array<std::shared_ptr<const DecisionTree>, 2>;

struct TreeFronts {
  // A decision whose moves, and the move before them, are named by their rows
  // in its front's matrix.
  struct Decision {
    int first;
    int count;
    int parent;  // -1 for the start, whose chance does not vary.
  };
  // A part of one of the lists below.
  struct Range {
    size_t size() const { return end - begin; }
    template <class List>
    auto Of(List& list) const {
      return std::span(list).subspan(begin, size());
    }

    size_t begin = 0;
    size_t end = 0;
  };
  struct Front {
    int size() const { return static_cast<int>(variables.size()); }
    // Returns the number of variables that the front eliminates. One move of
    // each decision follows from the others, and is not a pivot.
    int pivots() const { return own - static_cast<int>(decisions.size()); }
    int boundary() const { return size() - own; }

    // The front's own variables, of which there are `own`, and then its
    // boundary. That is the later variables which share an entry with them, or
    // the schedule's copies of those.
    Range variables;
    int own = 0;
    Range decisions;
    Range entries;
    Range children;
    size_t panel = 0;   // Where its columns of the factor are kept.
    size_t update = 0;  // Where it leaves what is to be added to its parent.
  };

  int num_variables() const {
    return trees[0]->num_moves() + trees[1]->num_moves();
  }
  // Returns about the memory that the factor and its scratch space take.
  double Bytes() const;

  TreePair trees;
  std::vector<Front> fronts;  // Each comes after its children.
  FrontSchedule schedule;

  std::vector<int> variables;
  // For each entry of `variables` that is in a boundary, this has its row in
  // the parent front.
  std::vector<int> rows_in_parent;
  std::vector<Decision> decisions;
  // The payoffs, each with its index in the lower triangle of a front's matrix.
  std::vector<SparseRows::Entry> entries;
  std::vector<int> children;

  size_t panel_size = 0;
  // For each task, these have the size of its stack of updates, and the size of
  // its largest front.
  std::vector<size_t> update_sizes;
  std::vector<int> largest_fronts;
  double work = 0;  // The work of one factorisation.
};

// Returns the fronts for a game in which the row player pays `weight` times
// `loss`. Returns null if the loss is a product, or the factor would be too
// large. It can be interrupted.
std::shared_ptr<const TreeFronts> AnalyzeTrees(TreePair trees,
                                               const LinearMap& loss,
                                               double weight);

}  // namespace saddle

#endif  // CORE_TREES_TREE_FRONTS_H_
