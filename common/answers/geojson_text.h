// Writing a network's places and roads as coordinates, and as GeoJSON.
#ifndef COMMON_ANSWERS_GEOJSON_TEXT_H_
#define COMMON_ANSWERS_GEOJSON_TEXT_H_

#include <span>
#include <string>
#include <vector>

#include "common/answers/meter.h"
#include "common/formats/graphs/places.h"
#include "saddle/v1/game.pb.h"

namespace saddle::answers {

// Returns the shortest text that reads back as exactly this number.
std::string Number(double value);

// Returns the points from `vertex` along these edges, with their bends. The
// graph must have coordinates.
std::vector<formats::Point> CourseAlong(const v1::Graph& graph, int vertex,
                                        std::span<const int> edges,
                                        Meter& meter);
// Returns the point half way along an edge.
formats::Point MiddleOf(const v1::Graph& graph, int edge, Meter& meter);

// Returns the CSV header cells for a point, as in ",longitude 1,latitude 1".
std::string PointHeader(const v1::Graph& graph, const std::string& suffix);
// Returns its two cells, each after a comma.
std::string PointCells(formats::Point point);

// Collects the features of a graph that has coordinates. The graph and the
// meter must outlive it.
class FeatureList {
 public:
  FeatureList(const v1::Graph& graph, Meter& meter)
      : graph_(graph), meter_(meter) {}

  // Adds a line from `vertex` along these edges, with their bends, or a point
  // if there are no edges. `properties` are the members of a JSON object.
  void Add(int vertex, std::span<const int> edges,
           const std::string& properties);
  // Adds a feature that is nowhere on the map.
  void AddUnplaced(const std::string& properties);
  // Returns the collection, with the graph's coordinate system.
  std::string Text() const;

 private:
  const v1::Graph& graph_;
  Meter& meter_;
  std::vector<std::string> features_;
};

}  // namespace saddle::answers

#endif  // COMMON_ANSWERS_GEOJSON_TEXT_H_
