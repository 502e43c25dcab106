#include "common/models/wording.h"

#include <algorithm>
#include <cmath>

#include "absl/strings/str_cat.h"
#include "absl/strings/str_format.h"

namespace saddle::models {

std::string Figure(double number, Rounding rounding) {
  if (std::abs(number) < 1e-290) return "0";
  // A solve's gap of 1e-6 is up to this much of the third digit.
  constexpr double kTolerance = 2e-3;
  const double step =
      std::pow(10, std::floor(std::log10(std::abs(number))) - 2);
  const double steps = number / step;
  const double rounded =
      rounding == Rounding::kDown ? std::floor(steps + kTolerance)
      : rounding == Rounding::kUp ? std::ceil(steps - kTolerance)
                                  : std::round(steps);
  return absl::StrFormat("%.9g", rounded * step);
}

std::string Percent(double share, Rounding rounding) {
  return Figure(100 * share, rounding) + "%";
}

std::string Counted(size_t count, const char* one, const char* many) {
  return absl::StrCat(count, " ", count == 1 ? one : many);
}

std::string Listed(const std::vector<std::string>& names) {
  constexpr size_t kMostListed = 6;
  const size_t shown =
      names.size() <= kMostListed ? names.size() : kMostListed - 1;
  std::string list;
  for (size_t i = 0; i < shown; ++i)
    absl::StrAppend(&list,
                    i == 0                  ? ""
                    : i + 1 == names.size() ? " and "
                                            : ", ",
                    names[i]);
  if (shown < names.size())
    absl::StrAppend(&list, " and ", names.size() - shown, " more");
  return list;
}

}  // namespace saddle::models
