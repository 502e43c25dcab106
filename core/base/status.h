// Shorthand for making and passing on errors.
#ifndef CORE_BASE_STATUS_H_
#define CORE_BASE_STATUS_H_

#include <utility>

#include "absl/status/status.h"
#include "absl/status/statusor.h"
#include "absl/strings/str_cat.h"

#define RETURN_IF_ERROR(expression)                             \
  do {                                                          \
    if (absl::Status returned = (expression); !returned.ok()) { \
      return returned;                                          \
    }                                                           \
  } while (false)

#define SADDLE_JOIN_NOW(a, b) a##b
#define SADDLE_JOIN(a, b) SADDLE_JOIN_NOW(a, b)
// NOLINTBEGIN(bugprone-macro-parentheses): `target` may be a declaration.
#define SADDLE_ASSIGN(holder, target, expression) \
  auto holder = (expression);                     \
  if (!holder.ok()) return holder.status();       \
  target = *std::move(holder)
// NOLINTEND(bugprone-macro-parentheses)
#define ASSIGN_OR_RETURN(target, expression) \
  SADDLE_ASSIGN(SADDLE_JOIN(maybe_, __LINE__), target, expression)

namespace saddle {

// Returns an INVALID_ARGUMENT error whose message is the parts, joined.
template <class... Parts>
absl::Status Invalid(const Parts&... parts) {
  return absl::InvalidArgumentError(absl::StrCat(parts...));
}

// Turns "k is 3" into "k_set.k is 3", for errors that name a field.
inline absl::Status InField(absl::string_view field,
                            const absl::Status& status) {
  if (!absl::IsInvalidArgument(status)) return status;
  return Invalid(field, ".", status.message());
}

}  // namespace saddle

#endif  // CORE_BASE_STATUS_H_
