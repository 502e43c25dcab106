#ifndef CORE_ENGINES_PROGRESS_H_
#define CORE_ENGINES_PROGRESS_H_

#include <cstdint>
#include <optional>
#include <string>

#include "core/base/archive.h"
#include "core/engines/engines.h"

namespace saddle {

inline constexpr Interval kNoBounds{-kInfinity, kInfinity};

// How far a solve has got, apart from the state of its engine. It opens every
// checkpoint.
class SolveProgress {
 public:
  // Saves or loads it, with the arena's certificate. Loading refuses the
  // checkpoint of another game, objective or engine. `started` says whether the
  // engine's own state follows.
  void Transfer(Archive& archive, Arena& arena, const EngineKind& kind,
                bool& started);

  Interval bounds = kNoBounds;  // They are in the user's units.
  int64_t rounds = 0;
  double elapsed = 0;
  int64_t work = 0;
  std::string method;  // It played the last round.

 private:
  std::optional<uint64_t> fingerprint_;  // It is worked out at the first use.
};

}  // namespace saddle

#endif  // CORE_ENGINES_PROGRESS_H_
