#include "common/models/contests.h"

#include "core/base/status.h"

namespace saddle::models {

absl::StatusOr<std::vector<double>> Values(const Options& options,
                                           const char* count, int most) {
  std::vector<double> values = options.Numbers("values");
  const int n = options.Count(count).value_or(static_cast<int>(values.size()));
  if (n < 1 || n > most)
    return Invalid("--", count, " is ", n, ". Give it, or --values, for 1 to ",
                   most, ".");
  if (values.empty()) return std::vector<double>(n, 1);
  if (n != std::ssize(values))
    return Invalid("--values has ", values.size(), " numbers, but --", count,
                   " is ", n, ". Make them agree.");
  for (const double value : values) {
    if (!(value > 0 && value <= 1e15))
      return Invalid("--values has ", value,
                     ". Each must be positive, and at most 1e15.");
  }
  return values;
}

}  // namespace saddle::models
