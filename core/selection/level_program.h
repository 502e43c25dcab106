// One LP in the chain of leximin.
#ifndef CORE_SELECTION_LEVEL_PROGRAM_H_
#define CORE_SELECTION_LEVEL_PROGRAM_H_

#include <vector>

#include "core/game/engine.h"
#include "core/game/game_program.h"

namespace saddle {

// Minimises the sum of the steps, such that for each item j
//
//   loss(x, j) <= the sum of the steps that were added while j was free.
//
// Each step is a variable by which the common level changes. Only the last step
// is open, which means that the LP still optimises it. So holding an item at
// its level adds a column and changes no row, and the basis stays feasible.
class LevelProgram {
 public:
  // A smaller dual may be Clp's rounding. The free items' duals add up to 1.
  static constexpr double kLeastDual = 1e-8;

  // `levels` has each held item's loss, and infinity for a free one. Without a
  // description, the variables are the weights of a mixture.
  LevelProgram(Arena& arena, const Description* description, In levels);

  int variables() const { return Size(columns_); }
  double scale() const { return scale_; }

  // Adds a variable from 0 to `upper`, each unit of which adds `amounts` to x.
  // `constraints` has its coefficients in the set's constraints.
  void Add(LinearProgram::Entries amounts, LinearProgram::Entries constraints,
           double upper);
  LinearProgram::Status Solve(double budget) {
    return program_.Solve(LinearProgram::Method::kPrimal, budget);
  }

  // After an optimal solve, these return the largest loss of a free item, the
  // variables in the order added, and each item's dual.
  double level() const { return (held_ + program_.values()[step_]) / scale_; }
  Vector Variables() const;
  Vector Duals() const;

  // Closes the open step, and opens one for the items that are still free.
  void NextStep(In levels);

  // Saves or loads a program that was made with a description. To load, call it
  // on a new program in which every item is free.
  void Transfer(Archive& archive);

 private:
  // Adds the column of a new step, with an entry in the row of each item that
  // is free during that step.
  void OpenStep();
  std::vector<SparseRows::Entry> LossesOf(LinearProgram::Entries amounts);

  const Problem& problem_;
  ProgramSize size_;
  double scale_;
  bool described_;
  LinearProgram program_;
  int own_row_;
  std::vector<int> columns_;
  int steps_ = 0;
  int step_ = 0;     // The column of the open step.
  double held_ = 0;  // The sum of the closed steps.
  // For each item, the last step in which it was free, counted from 1. It is
  // infinite if the item is still free.
  Vector last_step_;
};

}  // namespace saddle

#endif  // CORE_SELECTION_LEVEL_PROGRAM_H_
