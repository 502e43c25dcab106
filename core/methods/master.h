// The restricted games of column generation. In each, a generated player may
// only mix the pure strategies that have been added.
#ifndef CORE_METHODS_MASTER_H_
#define CORE_METHODS_MASTER_H_

#include <memory>

#include "core/capabilities/description.h"
#include "core/game/engine.h"
#include "core/linear/linear_program.h"

namespace saddle {

class Master {
 public:
  virtual ~Master() = default;

  // Gives a generated player the vertex with this number in their pool.
  virtual void Add(int p, int number) = 0;
  // Solves the restricted game. It may return kUnfinished, and then goes on
  // when it is called again.
  virtual LinearProgram::Status Solve() = 0;
  // After an optimal solve, returns the weight of each of p's vertices, in the
  // order added. For a side that is kept whole, returns the variables of its
  // description.
  virtual Vector Solution(int p) const = 0;
};

// Returns a master that solves an LP with Clp. Player `whole` may use its
// entire set, through `description`, which must outlive the master. If that is
// null, both players are generated.
std::unique_ptr<Master> NewLinearMaster(Arena& arena, int whole,
                                        const Description* description);

// Returns a master in which both players are generated, and the game is solved
// with 62 digits. Each player sees every entry moved against them by `margin`
// times the size of its terms. Their strategy then still holds up when it is
// rounded to doubles.
std::unique_ptr<Master> NewPreciseMaster(Arena& arena, double margin);

}  // namespace saddle

#endif  // CORE_METHODS_MASTER_H_
