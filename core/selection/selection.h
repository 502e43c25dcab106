// The choice of one equilibrium among many.
#ifndef CORE_SELECTION_SELECTION_H_
#define CORE_SELECTION_SELECTION_H_

#include <array>
#include <memory>
#include <optional>

#include "core/game/engine.h"

namespace saddle {

// A selection plays rounds like any engine, and offers its points to the
// certificate. But the certificate keeps whichever point has the best
// guarantee. So the chosen points are kept here, and the answer is made from
// them.
class Selection : public Engine {
 public:
  // Set once it has finished, for each player whose strategy it chooses.
  std::array<std::optional<Certificate::Claim>, 2> chosen;
};

inline constexpr const char* kLeximin = "leximin";
inline constexpr const char* kMaxEntropy = "max-entropy";

// Returns the selection of the row player's leximin strategy. The column player
// must pick one item.
std::unique_ptr<Selection> NewLeximin(Arena& arena);
// Returns the selection of each player's optimal strategy of greatest entropy.
// Both players must pick one item.
std::unique_ptr<Selection> NewMaxEntropy(Arena& arena);

// Looks for a good mixture of at most `most` pure strategies of player p, near
// the equilibrium `from`. The best is NP-hard to find, so this is a local
// search. `best` always has the best so far, even after an interruption.
void FindFewPlans(Arena& arena, int p, int most, const Certificate::Claim& from,
                  std::optional<Certificate::Claim>& best);

// A second search, which improves the row player's `best` in the leximin order.
// `plans` are numbers in the pool that are worth trying.
void EvenOutPlans(Arena& arena, int most, const Certificate::Claim& from,
                  const std::vector<int>& plans, Certificate::Claim& best);

// Offers lists of `most` plans of p's, for as long as `offer` returns true and
// a short budget lasts. It offers none unless the opponent just picks items.
void NegotiatePlans(Arena& arena, int p, int most,
                    absl::FunctionRef<bool(const std::vector<Vector>&)> offer);

}  // namespace saddle

#endif  // CORE_SELECTION_SELECTION_H_
