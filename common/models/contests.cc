#include "common/models/contests.h"

#include "common/api/message.h"

namespace saddle::models {

absl::StatusOr<std::vector<double>> Values(const Options& options,
                                           const char* count, int most) {
  std::vector<double> values = options.Numbers("values");
  const int n = options.Count(count).value_or(static_cast<int>(values.size()));
  if (n < 1 || n > most)
    return Invalid(Flag(count), " is ", n, ". Give it, or ", Flag("values"),
                   ", for 1 to ", most, ".");
  if (values.empty()) return std::vector<double>(n, 1);
  if (n != std::ssize(values))
    return Invalid(Flag("values"), " has ", values.size(), " numbers, but ",
                   Flag(count), " is ", n, ". Make them agree.");
  for (const double value : values) {
    if (!(value > 0 && value <= 1e15))
      return Invalid(Flag("values"), " has ", value,
                     ". Each must be positive, and at most 1e15.");
  }
  return values;
}

}  // namespace saddle::models
