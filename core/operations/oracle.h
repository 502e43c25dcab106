#ifndef CORE_OPERATIONS_ORACLE_H_
#define CORE_OPERATIONS_ORACLE_H_

#include <optional>

#include "core/base/kernels.h"
#include "saddle/game.h"

namespace saddle {

// As MakeSetFromBestResponse(), for a `respond` that is slow and that another
// program gives. The solver asks it as seldom as it can, and holds each reply
// to the others. It may throw Abort.
//
// With no `range`, any amounts pass. With an empty `respond` the set can only
// be drawn from, by a mixture that a solve has kept.
absl::StatusOr<Set> MakeOracleSet(int n, std::optional<Interval> range,
                                  BestResponse respond);

}  // namespace saddle

#endif  // CORE_OPERATIONS_ORACLE_H_
