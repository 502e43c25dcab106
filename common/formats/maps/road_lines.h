// From the lines of a map to a network. Lines meet where they share a point.
// Those that only cross do not, and a bend is no junction.
#ifndef COMMON_FORMATS_MAPS_ROAD_LINES_H_
#define COMMON_FORMATS_MAPS_ROAD_LINES_H_

#include <functional>
#include <vector>

#include "common/formats/graphs/network.h"
#include "common/formats/maps/access.h"
#include "common/formats/maps/side_ways.h"

namespace saddle::formats {

struct RoadLine {
  std::vector<int>
      // Indices into the map's points. No two in a row are the same.
      points;
  Attributes attributes;
  // Whether this is a further part of the line before, and so shares that
  // line's totals.
  bool continues = false;
};

struct RoadMap {
  std::vector<Point> points;
  std::vector<RoadLine> lines;
  // The ways that are left out, though a smuggler might use them.
  std::vector<SideLink> side_links;
  // The points that the traveller may not pass.
  absl::flat_hash_map<Point, Access> barriers;
  // Whether the lines were chosen by OpenStreetMap's rules for driving.
  bool obeys_signs = false;
  // As in Graph of game.proto.
  std::string crs;
  // The id and the attributes of a point that turns out to be a junction.
  std::function<std::pair<std::string, Attributes>(int point)> describe;
};

// Splits the lines at the junctions. A piece has its line's attributes, with a
// share of those that add up along a road, and always a `length`. The lines
// lose their attributes. A line is broken off at the points next to a barrier.
absl::StatusOr<Network> ToNetwork(RoadMap& map, const Source& source);

}  // namespace saddle::formats

#endif  // COMMON_FORMATS_MAPS_ROAD_LINES_H_
