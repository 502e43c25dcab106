#include "common/formats/graphs/places.h"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "absl/strings/ascii.h"
#include "absl/strings/match.h"
#include "absl/strings/numbers.h"
#include "absl/strings/str_split.h"
#include "common/formats/text/numbers.h"

namespace saddle::formats {
namespace {

constexpr double kMetresPerDegree = 111'195;
constexpr double kMercatorRadius = 6'378'137;

// EPSG keeps its codes from 4001 to 4999 for longitude and latitude. The others
// are later such systems of China, the United States, Japan and Australia.
bool IsInDegrees(const std::string& crs) {
  const int code =
      crs.starts_with("EPSG:")
          ? WholeNumber(absl::string_view(crs).substr(5)).value_or(0)
          : 0;
  return (code > 4000 && code < 5000 && code != 4087 && code != 4647) ||
         code == 6318 || code == 6668 || code == 7844;
}

}  // namespace

bool IsCoordinateName(absl::string_view name) {
  return std::ranges::any_of(kCoordinateNames, [&](const auto& pair) {
    return absl::EqualsIgnoreCase(name, pair.first) ||
           absl::EqualsIgnoreCase(name, pair.second);
  });
}

std::string CrsOf(absl::string_view name) {
  const std::string lower = absl::AsciiStrToLower(name.substr(0, 1000));
  if (absl::StrContains(lower, "crs84") ||
      absl::StrContains(lower, "+proj=longlat"))
    return kDegrees;
  const std::string code =
      lower.substr(lower.find_last_not_of("0123456789") + 1);
  if (code.empty() || !absl::StrContains(lower, "epsg"))
    return name.size() > 1000 ? "" : std::string(name);
  return code == "900913" || code == "3785" || code == "102100"
             ? kWebMercator
             : "EPSG:" + code;
}

double DistanceBetween(Point a, Point b, const std::string& crs) {
  const double east = a.first - b.first;
  const double north = a.second - b.second;
  const double middle = (a.second + b.second) / 2;
  // Some projected systems have codes among those of degrees, such as
  // EPSG:4547. Their coordinates are far beyond the range of degrees.
  const bool in_range = std::abs(a.first) <= 360 && std::abs(a.second) <= 90 &&
                        std::abs(b.first) <= 360 && std::abs(b.second) <= 90;
  if (crs == kDegrees || (in_range && IsInDegrees(crs)))
    return kMetresPerDegree *
           std::hypot(std::remainder(east, 360) *
                          std::cos(middle * std::numbers::pi / 180),
                      north);
  return std::hypot(east, north) /
         (crs == kWebMercator ? std::cosh(middle / kMercatorRadius) : 1);
}

bool IsMeasuredInMetres(const std::string& crs) {
  return crs == kWebMercator || IsInDegrees(crs);
}

std::vector<Point> CourseOf(absl::string_view text) {
  const size_t open = text.find('(');
  if (!absl::StartsWithIgnoreCase(text, "LINESTRING") ||
      open == absl::string_view::npos || text.back() != ')')
    return {};
  std::vector<Point> course;
  for (const absl::string_view point :
       absl::StrSplit(text.substr(open + 1, text.size() - open - 2), ',')) {
    const std::pair<absl::string_view, absl::string_view> words =
        absl::StrSplit(point, ' ', absl::SkipEmpty());
    auto& [x, y] = course.emplace_back();
    if (!absl::SimpleAtod(words.first, &x) ||
        !absl::SimpleAtod(words.second, &y) ||
        !(std::abs(x) + std::abs(y) < 1e15))
      return {};
  }
  return course.size() > 1 ? course : std::vector<Point>();
}

}  // namespace saddle::formats
