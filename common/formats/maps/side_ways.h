// Side ways are the ways of a map that are left out of its roads, though a
// smuggler might use them. Each road records those that it meets in a property,
// so that an answer can be checked against them without the file.
#ifndef COMMON_FORMATS_MAPS_SIDE_WAYS_H_
#define COMMON_FORMATS_MAPS_SIDE_WAYS_H_

#include <span>
#include <string>
#include <vector>

#include "absl/container/flat_hash_map.h"
#include "absl/strings/string_view.h"
#include "common/formats/graphs/places.h"

namespace saddle::formats {

// The property has entries with semicolons between them. Each is either
// kWrongWay or has the form "GROUP|X|Y|KINDS". A group is a connected set of
// side ways, which meets the road at the point X, Y.
inline constexpr const char* kSideWaysProperty = "side_ways";
inline constexpr const char* kWrongWay =
    "a one-way street against its direction";
// No car passes this kind of side way, even under --travel any.
// It is defined once, so that kinds can be compared with it by address.
extern const char* const kFixedBarrier;

// A straight piece of a side way.
struct SideLink {
  Point from;
  Point to;
  const char* kind;  // Such as "a track".
};

// Returns the property's entries for each of `road_points` at which side ways
// lead to another of them.
absl::flat_hash_map<Point, std::string> SideWayEntries(
    std::span<const SideLink> links, std::span<const Point> road_points);

// One entry of the property.
struct SideWay {
  int group = -1;  // It is -1 for kWrongWay.
  Point point;
  std::string kinds;
};

// Returns the entries of the property's `text`, without any that are malformed.
std::vector<SideWay> ParseSideWays(absl::string_view text);

}  // namespace saddle::formats

#endif  // COMMON_FORMATS_MAPS_SIDE_WAYS_H_
