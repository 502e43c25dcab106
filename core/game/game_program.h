// The paper's LP over marginals. With the column player's side dualised, it is
//
//   minimise  linear(0)·x + bounds·μ + upper·ν   over x = Σ w_i·u_i in the
//   row's set, such that (A'μ)_j + ν_j + v_j·Cost(1, x) >= 0 for each column
//   variable j,
//
// and the duals of those rows are the column player's variables. A side's
// variables are those of its description.
#ifndef CORE_GAME_GAME_PROGRAM_H_
#define CORE_GAME_GAME_PROGRAM_H_

#include <array>
#include <memory>

#include "core/base/memory_ledger.h"
#include "core/capabilities/growing_description.h"
#include "core/game/certificate.h"
#include "core/linear/linear_program.h"

namespace saddle {

// Returns the factor by which the problem's payoffs are multiplied in an LP. It
// is needed because Clp's tolerances are absolute.
double Magnification(const Problem& problem);

// Adds a row for each of the description's constraints.
void AddConstraintsOf(const Description& description, LinearProgram& program);

// Offers the point that a description's variables give, and returns whether it
// is in the set. It is made a mixture first where that is needed or cheap.
bool OfferVariables(const Problem& problem, Certificate& certificate, int p,
                    const Description& description, In variables,
                    Vector& point);

// Counts an LP's coefficients, and charges for their memory.
class ProgramSize {
 public:
  explicit ProgramSize(MemoryLedger& ledger) : memory_(ledger) {}
  // Counts `entries` more coefficients, and checks for an interruption. Throws
  // RESOURCE_EXHAUSTED past 20 million in all.
  void Add(size_t entries);

 private:
  MemoryCharge memory_;
  double entries_ = 0;
};

// Both players' descriptions, for a game that has them.
struct GameDescriptions {
  explicit GameDescriptions(const Problem& problem);

  bool can_grow() const { return sides[0].can_grow() || sides[1].can_grow(); }
  void Grow();
  void Transfer(const std::string& name, Archive& archive);

  std::array<GrowingDescription, 2> sides;
};

class GameProgram {
 public:
  // The descriptions must outlive it, unchanged.
  GameProgram(const Problem& problem, const GameDescriptions& descriptions,
              MemoryLedger& memory);

  const Description& description(int p) const {
    return *descriptions_.sides[p];
  }
  // Returns the variables of p's description. `solution` is the LP's primal
  // values for the row player, and its duals for the column player.
  Vector Variables(int p, In solution) const;
  // Writes p's `variables` to their positions in `solution`, which is the
  // reverse of Variables(). The other entries are left alone.
  void SetVariables(int p, In variables, Out solution) const;

  double magnification() const { return magnification_; }
  LinearProgram& program() { return program_; }

 private:
  using Entries = std::vector<SparseRows::Entry>;

  const SparseRows& Lift(int p) const { return description(p).lift; }
  void AddColumnVariable(int j, Entries entries);
  void Couple();

  const Problem& problem_;
  ProgramSize size_;
  const GameDescriptions& descriptions_;
  double magnification_;
  LinearProgram program_;
  // The LP's column for each row variable, and its row for each column
  // variable.
  std::array<std::vector<int>, 2> lines_;
  // For each column variable j, the LP's column for ν_j, or -1 if j has no
  // upper bound.
  std::vector<int> capacity_columns_;
};

}  // namespace saddle

#endif  // CORE_GAME_GAME_PROGRAM_H_
