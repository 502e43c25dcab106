// Puts points on a network: each goes to a junction of its nearest road.
#ifndef COMMON_FORMATS_GRAPHS_ROAD_LOCATOR_H_
#define COMMON_FORMATS_GRAPHS_ROAD_LOCATOR_H_

#include <cmath>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "common/formats/graphs/network.h"

namespace saddle::formats {

struct Coordinates {
  // Each vertex's point. The list is empty if most vertices have none.
  std::vector<std::optional<Point>> points;
  std::string crs;
};

// Returns the vertices' coordinates. They come from the first pair of
// attributes that most vertices have, or else from the ends of the edges'
// courses.
Coordinates CoordinatesOf(const Network& network);

// Finds the nearest road with a tree of bounding boxes, which is built when it
// is first needed. It looks only at the connected network: the piece with the
// most roads, and any other that has over half as many.
class RoadLocator {
 public:
  // The network must outlive the locator, and keep its edges.
  explicit RoadLocator(const Network& network);

  const Coordinates& coordinates() const { return coordinates_; }
  bool has_coordinates() const { return !coordinates_.points.empty(); }
  double Distance(Point a, Point b) const {
    return DistanceBetween(a, b, coordinates_.crs);
  }
  // Returns a distance with its unit, if that is known, as in "35 m".
  std::string DistanceText(double distance) const;

  // Returns whether `point` is farther from the network than that is wide.
  bool IsFarOutside(Point point) const;
  // Returns whether `point` is far outside, and would not be with its two
  // coordinates exchanged.
  bool IsLatitudeFirst(Point point) const;

  struct Location {
    int vertex;
    double moved;  // The distance from the point to the vertex.
    // Whether a nearer road was passed over, since it is not connected.
    bool passed_over;
  };
  // Returns the junction that is nearest along the nearest road. Returns
  // nothing if the point is far outside, or if no road has coordinates.
  std::optional<Location> Locate(Point point);

 private:
  struct Box {
    void Add(Point point);

    Point low{INFINITY, INFINITY};
    Point high{-INFINITY, -INFINITY};
  };
  struct Road {
    Box box;
    int edge;
    bool connected;
  };
  struct Search;

  void ListRoads();
  // Node `node` of the tree bounds `roads`. Its children, 2 * node and
  // 2 * node + 1, each bound one half of them.
  void Build(size_t node, std::span<Road> roads);
  void Visit(size_t node, std::span<const Road> roads, Search& search);
  // Returns the points of an edge, from its tail to its head.
  const std::vector<Point>& LineOf(int edge);

  const Network& network_;
  Coordinates coordinates_;
  Box bounds_;
  std::vector<Road> roads_;
  std::vector<Box> tree_;
  std::vector<Point> line_;
  WorkMeter meter_;
};

}  // namespace saddle::formats

#endif  // COMMON_FORMATS_GRAPHS_ROAD_LOCATOR_H_
