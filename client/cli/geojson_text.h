// Writing a network's places and roads as GeoJSON.
#ifndef CLIENT_CLI_GEOJSON_TEXT_H_
#define CLIENT_CLI_GEOJSON_TEXT_H_

#include <span>
#include <string>
#include <vector>

#include "saddle/v1/game.pb.h"

namespace saddle::cli {

// With every digit that it needs.
std::string Number(double value);

// For a graph with coordinates, which must outlive it.
class FeatureList {
 public:
  explicit FeatureList(const v1::Graph& graph) : graph_(graph) {}

  // From `vertex` along these edges, with their bends. With no edges it is a
  // point. `properties` are the members of a JSON object.
  void Add(int vertex, std::span<const int> edges,
           const std::string& properties);
  // Adds a feature that is nowhere on the map.
  void AddUnplaced(const std::string& properties);
  // The collection, with the graph's coordinate system.
  std::string Text() const;

 private:
  const v1::Graph& graph_;
  std::vector<std::string> features_;
};

}  // namespace saddle::cli

#endif  // CLIENT_CLI_GEOJSON_TEXT_H_
