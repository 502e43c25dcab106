// Coordinates, and the systems that they are in.
#ifndef COMMON_FORMATS_GRAPHS_PLACES_H_
#define COMMON_FORMATS_GRAPHS_PLACES_H_

#include <array>
#include <string>
#include <utility>
#include <vector>

#include "absl/strings/string_view.h"

namespace saddle::formats {

using Point = std::pair<double, double>;

inline constexpr const char* kDegrees = "EPSG:4326";
inline constexpr const char* kWebMercator = "EPSG:3857";

// What attributes and columns call the two coordinates. The first
// kNamesInDegrees pairs are in degrees.
inline constexpr size_t kNamesInDegrees = 3;
inline constexpr std::array<std::pair<const char*, const char*>, 7>
    kCoordinateNames{{{"longitude", "latitude"},
                      {"lon", "lat"},
                      {"lng", "lat"},
                      {"x", "y"},
                      {"x_coord", "y_coord"},
                      {"xcoord", "ycoord"},
                      {"easting", "northing"}}};
bool IsCoordinateName(absl::string_view name);

// Returns the name of a coordinate reference system in the form "EPSG:27700". A
// spelling that is not known is returned as it is.
std::string CrsOf(absl::string_view name);
// Returns the distance in metres on the ground for degrees and Web Mercator,
// and otherwise in the map's own units.
double DistanceBetween(Point a, Point b, const std::string& crs);

// Returns whether DistanceBetween() is known to give metres for this system.
bool IsMeasuredInMetres(const std::string& crs);

// Returns the points of a LINESTRING in well-known text, or none for other
// text.
std::vector<Point> CourseOf(absl::string_view text);

}  // namespace saddle::formats

#endif  // COMMON_FORMATS_GRAPHS_PLACES_H_
