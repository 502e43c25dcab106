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
// Only the last step is open. So holding items keeps the basis feasible.
class LevelProgram {
 public:
  // A smaller dual may be Clp's rounding. The free items' duals add up to 1.
  static constexpr double kLeastDual = 1e-8;

  // `levels` has each held item's loss, and infinity for a free one. Without a
  // description, the variables are the weights of a mixture.
  LevelProgram(Arena& arena, const Description* description, In levels);

  int variables() const { return Size(columns_); }
  double scale() const { return scale_; }

  // A variable that adds `amounts` to x, with entries in the set's constraints.
  void Add(LinearProgram::Entries amounts, LinearProgram::Entries constraints,
           double upper);
  LinearProgram::Status Solve(double budget) {
    return program_.Solve(LinearProgram::Method::kPrimal, budget);
  }

  // These three are for after an optimal solve.
  double level() const { return (held_ + program_.values()[step_]) / scale_; }
  Vector Variables() const;
  Vector Duals() const;

  // Closes the open step, and opens one for the items that are still free.
  void NextStep(In levels);

  // For a program over a description. Loading needs a new one, made with every
  // item free.
  void Transfer(Archive& archive);

 private:
  // Opens a step for the items whose `last_step_` is not before it.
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
  int step_ = 0;      // The column of the open step.
  double held_ = 0;   // The sum of the closed steps.
  Vector last_step_;  // The last in which each item was free, counted from 1.
};

}  // namespace saddle

#endif  // CORE_SELECTION_LEVEL_PROGRAM_H_
