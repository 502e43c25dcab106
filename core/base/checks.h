// Small checks of input. Each error starts with the field's name, so callers
// can put the names of the enclosing fields before it.
#ifndef CORE_BASE_CHECKS_H_
#define CORE_BASE_CHECKS_H_

#include <cstdint>
#include <span>

#include "core/base/kernels.h"
#include "core/base/status.h"
#include "saddle/game.h"

namespace saddle {

// Checks that low <= count <= limit.
absl::Status CheckCount(absl::string_view field, int64_t count, int64_t low,
                        int64_t limit = kMaxElements);
// Checks that `length` is `expected`. `one_for_each` names what an entry stands
// for, such as "element".
absl::Status CheckLength(absl::string_view field, size_t length,
                         size_t expected, absl::string_view one_for_each);
// Checks that every value is finite, and at most `limit` in magnitude.
absl::Status CheckNumbers(absl::string_view field, In values,
                          double limit = kMaxMagnitude);
absl::Status CheckPositive(absl::string_view field, In values,
                           bool zero_allowed);
// Checks that 0 <= index < count. `what` names the things that are counted,
// such as "rows".
absl::Status CheckIndex(absl::string_view field, int index, int count,
                        absl::string_view what);
absl::Status CheckIndices(absl::string_view field, std::span<const int> indices,
                          int count, absl::string_view what);
// Checks that every entry of every list is from 0 to num_items - 1, and that
// the lists are not too long. An error names the entry as `field[i].items[j]`.
absl::Status CheckLists(absl::string_view field,
                        const std::vector<std::vector<int>>& lists,
                        int num_items);

}  // namespace saddle

#endif  // CORE_BASE_CHECKS_H_
