// GeoJSON lines. They have no topology, so each is split at every point that it
// shares with another. Lines that cross without a shared point do not meet.
#include <algorithm>
#include <cmath>
#include <map>
#include <numbers>
#include <utility>

#include "absl/strings/str_format.h"
#include "common/formats/json_tree.h"

namespace saddle::formats {
namespace {

using Point = std::pair<double, double>;

// A loose end this near another vertex, in metres or the map's own units, was
// probably meant to meet it.
constexpr double kNearMiss = 1;
constexpr double kMetresPerDegree = 111'195;

struct RoadLine {
  std::vector<Point> points;
  const Json* properties;
};

absl::Status AddLine(const Json& coordinates, const Json& properties,
                     std::vector<RoadLine>& lines) {
  RoadLine line{{}, &properties};
  for (const Json& point : coordinates) {
    if (!point.is_array() || point.size() < 2 || !point[0].is_number() ||
        !point[1].is_number())
      return Invalid(
          "a line has a point that is not two numbers. Correct its "
          "coordinates.");
    const Point at{point[0].get<double>(), point[1].get<double>()};
    if (line.points.empty() || line.points.back() != at)
      line.points.push_back(at);
  }
  if (line.points.size() > 1) lines.push_back(std::move(line));
  return absl::OkStatus();
}

absl::StatusOr<std::vector<RoadLine>> LinesOf(const Json& document,
                                              const Notes& note) {
  std::vector<RoadLine> lines;
  int others = 0;
  for (const Json& feature : Member(document, "features")) {
    const Json& geometry = Member(feature, "geometry");
    const Json& coordinates = Member(geometry, "coordinates");
    const size_t before = lines.size();
    if (Member(geometry, "type") == "LineString")
      RETURN_IF_ERROR(
          AddLine(coordinates, Member(feature, "properties"), lines));
    if (Member(geometry, "type") == "MultiLineString") {
      for (const Json& part : coordinates)
        RETURN_IF_ERROR(AddLine(part, Member(feature, "properties"), lines));
    }
    others += lines.size() == before ? 1 : 0;
  }
  if (lines.empty())
    return Invalid(
        "there are no lines. Export the roads as a FeatureCollection of "
        "LineStrings.");
  if (others > 0)
    note(absl::StrCat(others, " features are not lines, and are left out."));
  return lines;
}

class Roads {
 public:
  explicit Roads(const std::vector<RoadLine>& lines) {
    for (const RoadLine& line : lines) {
      for (const Point& point : line.points) {
        meter_.Add(200);
        ++passes_[point];
        degrees_ = degrees_ && std::abs(point.first) <= 180 &&
                   std::abs(point.second) <= 90;
      }
    }
  }

  // Each piece has the line's properties. Its length is its share of the line's
  // `length`, or else is measured.
  absl::Status Add(const RoadLine& line) {
    Attributes attributes = AttributesOf(*line.properties);
    const std::string* stated = Find(attributes, "length");
    const auto given = stated != nullptr ? PlainNumber(*stated) : std::nullopt;
    std::erase_if(attributes, [](const auto& pair) {
      return absl::EqualsIgnoreCase(pair.first, "length");
    });
    for (auto& [name, value] : attributes)
      kept_.emplace_back(network.store.Keep(name),
                         network.store.Keep(std::move(value)));
    double whole = 0;
    for (size_t i = 1; i < line.points.size(); ++i)
      whole += Distance(line.points[i - 1], line.points[i]);
    ASSIGN_OR_RETURN(int tail, VertexAt(line.points[0]));
    double length = 0;
    for (size_t i = 1; i < line.points.size(); ++i) {
      length += Distance(line.points[i - 1], line.points[i]);
      if (i + 1 < line.points.size() && passes_[line.points[i]] == 1) continue;
      ASSIGN_OR_RETURN(const int head, VertexAt(line.points[i]));
      network.AddEdge(std::exchange(tail, head), head, 0);
      if (network.attributes.size() > kMostAttributes)
        return Invalid(
            "the roads have over 50 million properties in all. Export fewer.");
      for (const auto& [name, value] : kept_) network.AddAttribute(name, value);
      network.AddAttribute(
          "length",
          network.store.Keep(absl::StrFormat(
              "%.9g",
              given ? static_cast<double>(*given) * length / whole : length)));
      length = 0;
    }
    kept_.clear();
    return absl::OkStatus();
  }

  // Each vertex is compared with the next few from west to east.
  int CountNearMisses() const {
    int count = 0;
    for (auto at = vertices_.begin(); at != vertices_.end(); ++at) {
      auto other = at;
      for (int tried = 0; tried < 20 && ++other != vertices_.end(); ++tried) {
        if (std::min(passes_.at(at->first), passes_.at(other->first)) == 1 &&
            Distance(at->first, other->first) < kNearMiss)
          ++count;
      }
    }
    return count;
  }

  Network network;

 private:
  static constexpr size_t kMostAttributes = 50'000'000;

  double Distance(Point a, Point b) const {
    const double east =
        (a.first - b.first) *
        (degrees_ ? std::cos((a.second + b.second) * std::numbers::pi / 360)
                  : 1);
    return std::hypot(east, a.second - b.second) *
           (degrees_ ? kMetresPerDegree : 1);
  }

  absl::StatusOr<int> VertexAt(Point point) {
    const auto [entry, is_new] = vertices_.try_emplace(point, vertices_.size());
    const std::string x = Json(point.first).dump();
    const std::string y = Json(point.second).dump();
    if (is_new)
      RETURN_IF_ERROR(network.Declare(x + "," + y, {{"x", x}, {"y", y}}, 0));
    return entry->second;
  }

  std::map<Point, int> passes_;
  std::map<Point, int> vertices_;
  std::vector<Network::Attribute> kept_;  // The present line's.
  bool degrees_ = true;
  WorkMeter meter_;
};

}  // namespace

absl::StatusOr<Network> ReadGeoJson(const Source& source) {
  ASSIGN_OR_RETURN(const Json document, ParseJson(source.text));
  ASSIGN_OR_RETURN(const std::vector<RoadLine> lines,
                   LinesOf(document, source.note));
  Roads roads(lines);
  for (const RoadLine& line : lines) RETURN_IF_ERROR(roads.Add(line));
  if (const int misses = roads.CountNearMisses(); misses > 0)
    source.note(absl::StrCat(
        misses,
        " loose ends are within a metre of another vertex, and do not meet it. "
        "If they should, snap the lines before you export them."));
  if (std::ranges::any_of(lines,
                          [](const RoadLine& line) {
                            return line.properties->contains("oneway");
                          }) &&
      !source.options.directed)
    source.note(
        "every line is read as two-way, whatever its property oneway says. "
        "Give --directed if all are one-way.");
  roads.network.origin = absl::StrCat(lines.size(), " lines");
  return std::move(roads.network);
}

}  // namespace saddle::formats
