#include "core/base/checks.h"

#include <cmath>

namespace saddle {

absl::Status CheckCount(absl::string_view field, int64_t count, int64_t low,
                        int64_t limit) {
  if (count < low) {
    return Invalid(field, " is ", count, ". It must be at least ", low, ".");
  }
  if (count > limit) {
    return Invalid(field, " is ", count, ", past the limit of ", limit,
                   ". Make it smaller.");
  }
  return absl::OkStatus();
}

absl::Status CheckLength(absl::string_view field, size_t length,
                         size_t expected, absl::string_view one_for_each) {
  if (length == expected) return absl::OkStatus();
  return Invalid(field, " has ", length, " entries. Give ", expected,
                 ", one for each ", one_for_each, ".");
}

absl::Status CheckNumbers(absl::string_view field, In values, double limit) {
  for (size_t i = 0; i < values.size(); ++i) {
    if (std::abs(values[i]) <= limit) continue;
    if (!std::isfinite(values[i])) {
      return Invalid(field, "[", i, "] is ", values[i],
                     ". Give a finite number.");
    }
    return Invalid(field, "[", i, "] is ", values[i], ", past the limit of ",
                   limit, " in magnitude. Rescale the numbers.");
  }
  return absl::OkStatus();
}

absl::Status CheckPositive(absl::string_view field, In values,
                           bool zero_allowed) {
  for (size_t i = 0; i < values.size(); ++i) {
    if (values[i] > 0 || (zero_allowed && values[i] == 0)) continue;
    return Invalid(field, "[", i, "] is ", values[i], ". It must be ",
                   zero_allowed ? "0 or more." : "positive.");
  }
  return absl::OkStatus();
}

absl::Status CheckIndex(absl::string_view field, int index, int count,
                        absl::string_view what) {
  if (index >= 0 && index < count) return absl::OkStatus();
  return Invalid(field, " is ", index, ", but there are ", count, " ", what,
                 ". Number them from 0.");
}

absl::Status CheckIndices(absl::string_view field, std::span<const int> indices,
                          int count, absl::string_view what) {
  for (size_t i = 0; i < indices.size(); ++i) {
    if (indices[i] >= 0 && indices[i] < count) continue;
    return CheckIndex(absl::StrCat(field, "[", i, "]"), indices[i], count,
                      what);
  }
  return absl::OkStatus();
}

absl::Status CheckLists(absl::string_view field,
                        const std::vector<std::vector<int>>& lists,
                        int num_items) {
  RETURN_IF_ERROR(
      CheckCount(absl::StrCat(field, "'s length"), std::ssize(lists), 0));
  int64_t total = 0;
  for (size_t i = 0; i < lists.size(); ++i) {
    RETURN_IF_ERROR(CheckIndices(absl::StrCat(field, "[", i, "].items"),
                                 lists[i], num_items, "items"));
    total += std::ssize(lists[i]);
  }
  return CheckCount(absl::StrCat(field, "'s total length"), total, 0,
                    kMaxMatrixEntries);
}

}  // namespace saddle
