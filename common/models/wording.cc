#include "common/models/wording.h"

#include <algorithm>
#include <cmath>

#include "absl/strings/str_cat.h"
#include "absl/strings/str_format.h"

namespace saddle::models {

std::string Figure(double number, Rounding rounding, int digits) {
  if (std::abs(number) < 1e-290) return "0";
  if (!std::isfinite(number)) return absl::StrCat(number);
  const double step =
      std::pow(10, std::floor(std::log10(std::abs(number))) + 1 - digits);
  const double steps = number / step;
  // A solve is exact to 1e-10 of a number, so that much is forgiven. It is
  // never more than a thousandth of the last digit.
  const double noise = std::min(1e-10 * std::abs(steps), 1e-3);
  const double rounded = rounding == Rounding::kDown ? std::floor(steps + noise)
                         : rounding == Rounding::kUp ? std::ceil(steps - noise)
                                                     : std::round(steps);
  // Numbers up to a billion are written out, without an exponent.
  return absl::StrFormat("%.*g", std::max(digits, 9), rounded * step);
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
