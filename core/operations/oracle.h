#ifndef CORE_OPERATIONS_ORACLE_H_
#define CORE_OPERATIONS_ORACLE_H_

#include <optional>

#include "core/base/kernels.h"
#include "saddle/game.h"

namespace saddle {

// Like MakeSetFromBestResponse(), but for a slow `respond` that another program
// provides. The solver calls it as seldom as it can, and checks each reply
// against the earlier ones. `respond` may throw Abort.
//
// With no `range`, any amounts pass. With an empty `respond` the set can only
// be drawn from, by a mixture that a solve has kept.
absl::StatusOr<Set> MakeOracleSet(int n, std::optional<Interval> range,
                                  BestResponse respond);

}  // namespace saddle

#endif  // CORE_OPERATIONS_ORACLE_H_
