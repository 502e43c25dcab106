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
  // The most rounds that the method plays in the opening, before it has to
  // compete with other lanes. Absent if the method is not to run at all.
  std::optional<double> opening;
  const char* why;
};

struct Rule {
  Method method;
  Lane lane;
  // Decides whether and for how long the method opens. It is called only on a
  // game that has all that the method needs.
  Verdict (*judge)(Survey& survey);
};

// Returns a rule for every method. Within each lane, the preferred ones come
// first.
std::span<const Rule> Rules();

// A prior estimate of the work that a lane needs in the race. It is used until
// the lane's own progress gives a better one.
struct Odds {
  // A guess at the work of its set-up and first round.
  double entry;
  // A lane is assumed to need at most this many times the work that it has
  // done. So a lane that makes no progress gets about the winner's work divided
  // by this.
  double work_multiplier;
};
Odds OddsOf(Lane lane, Survey& survey);

}  // namespace saddle

#endif  // CORE_ENGINES_POLICY_H_
