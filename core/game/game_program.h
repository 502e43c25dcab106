// The paper's LP over marginals. With the column player's side dualised, it is
//
//   minimise  linear(0)·x + bounds·μ + upper·ν   over x = Σ w_i·u_i in the
//   row's set, such that (A'μ)_j + ν_j + v_j·Cost(1, x) >= 0 for each column
//   variable j,
//
// and the duals of those rows are the column player's variables. A side's
// variables are those of its description or, if it has none, the weights of the
// vertices in its pool, which grows.
#ifndef CORE_GAME_GAME_PROGRAM_H_
#define CORE_GAME_GAME_PROGRAM_H_

#include <array>
#include <memory>

#include "core/base/memory_ledger.h"
#include "core/capabilities/description.h"
#include "core/game/certificate.h"
#include "core/linear/linear_program.h"

namespace saddle {

class GameProgram {
 public:
  // Past this many coefficients, building or growing throws RESOURCE_EXHAUSTED.
  static constexpr double kMaxEntries = 2e7;

  // With `describe` false, both sides are generated.
  GameProgram(const Problem& problem, Certificate& certificate,
              MemoryLedger& memory, bool describe = true);

  // Null for a side that is generated.
  const Description* description(int p) const { return descriptions_[p].get(); }
  // Takes in the pools' new vertices. Returns whether there were any.
  bool Grow();
  LinearProgram::Status Solve(double budget = kInfinity);
  // After an optimal solve.
  Vector Variables(int p) const {
    return Variables(p, p == 0 ? program_.values() : program_.duals());
  }
  // From the LP's values for the row player, and its duals for the column.
  Vector Variables(int p, In solution) const;

  // The reverse, which leaves the rest of `solution` alone.
  void SetVariables(int p, In variables, Out solution) const;
  // For a described side: writes the point that its variables give, and returns
  // whether that is in the set.
  bool ToPoint(int p, In variables, Vector& point) const;

  // The LP's payoffs are the problem's times this.
  double magnification() const { return magnification_; }
  LinearProgram& program() { return program_; }

 private:
  using Entries = std::vector<SparseRows::Entry>;

  const SparseRows& Lift(int p) const;
  void AddConstraints();
  void AddRowVariable(int i, Entries entries);
  void AddColumnVariable(int j, Entries entries);
  void AddVertex(int p);
  void Couple();
  void Count(size_t entries);

  const Problem& problem_;
  Certificate& certificate_;
  MemoryCharge memory_;
  std::array<std::unique_ptr<Description>, 2> descriptions_;
  double magnification_;
  LinearProgram program_;
  // The LP's column for each row variable, and its row for each column
  // variable.
  std::array<std::vector<int>, 2> lines_;
  std::vector<int> capacity_columns_;  // ν_j, or -1.
  LinearProgram::Method method_ = LinearProgram::Method::kDual;
  double entries_ = 0;
};

}  // namespace saddle

#endif  // CORE_GAME_GAME_PROGRAM_H_
