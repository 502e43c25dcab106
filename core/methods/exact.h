// The two methods that can solve any game. Together they are the `exact`
// engine.
#ifndef CORE_METHODS_EXACT_H_
#define CORE_METHODS_EXACT_H_

#include <memory>

#include "core/game/engine.h"

namespace saddle {

// The LP, which ends with the precise oracle if it must.
std::unique_ptr<Engine> NewExact(Arena& arena);
std::unique_ptr<Engine> NewPreciseOracle(Arena& arena);

}  // namespace saddle

#endif  // CORE_METHODS_EXACT_H_
