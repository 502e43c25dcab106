// What `auto` runs on which game. policy.cc has every such choice.
#ifndef CORE_ENGINES_POLICY_H_
#define CORE_ENGINES_POLICY_H_

#include <optional>
#include <span>

#include "core/methods/method.h"

namespace saddle {

// Methods in one lane are alternatives. `auto` uses the first that suits the
// game, and the next only when that one has finished.
enum class Lane {
  kDirect,     // Solves a game of a special shape outright.
  kGenerated,  // Mixes best responses, and ends at the optimum.
  kSteady,     // Keeps both bounds moving, for as long as it is run.
  kProjected,  // The same by projections, which can win where that stalls.
  kFinisher,   // Gains many digits from where the steady method has got to.
  kExact,      // Solves the game's compact LP.
};

struct Verdict {
  // The most rounds that the method plays in the opening, where it has no
  // rival. Absent if it is left out altogether.
  std::optional<double> opening;
  const char* why;
};

struct Rule {
  Method method;
  Lane lane;
  // For a game that has all that the method needs.
  Verdict (*judge)(Survey& survey);
};

// Every method. Within each lane, the preferred ones come first.
std::span<const Rule> Rules();

// What a lane is expected to need in the race, until its progress tells more.
struct Odds {
  // A guess at the work of its set-up and first round.
  double entry;
  // If the lane shows no sign of ending, it is taken to need this many times
  // the work that it has had. So it gets about this fraction of the winner's.
  double doubt;
};
Odds OddsOf(Lane lane, Survey& survey);

}  // namespace saddle

#endif  // CORE_ENGINES_POLICY_H_
