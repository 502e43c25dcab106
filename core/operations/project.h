// The projection of one point, for a caller who limits its memory.
#ifndef CORE_OPERATIONS_PROJECT_H_
#define CORE_OPERATIONS_PROJECT_H_

#include "core/base/memory_ledger.h"
#include "saddle/operations.h"

namespace saddle {

// Charges `memory` with what it needs beyond EstimatedBytes(set).
absl::StatusOr<Vector> Project(const Set& set, std::span<const double> point,
                               MirrorMap map, MemoryLedger& memory);

}  // namespace saddle

#endif  // CORE_OPERATIONS_PROJECT_H_
