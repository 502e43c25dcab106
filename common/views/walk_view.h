// A set of walks in a planner's terms: places, stops and roads.
#ifndef COMMON_VIEWS_WALK_VIEW_H_
#define COMMON_VIEWS_WALK_VIEW_H_

#include <map>
#include <optional>
#include <span>
#include <string>
#include <utility>
#include <vector>

#include "absl/status/status.h"
#include "saddle/v1/game.pb.h"

namespace saddle {

// The quickest ways along a network's roads, from one vertex at a time.
class RoadTimes {
 public:
  // `times` has one for each edge, or is empty for all ones.
  RoadTimes(const v1::Graph& graph, std::span<const double> times);

  struct Arrival {
    int vertex;
    double time;
    int before;  // The arrival that it is reached from, or -1.
    int edge;
  };
  // The nearest first. It ends at `longest`, or once `target` is reached.
  std::vector<Arrival> From(int source, double longest, int target = -1);

 private:
  struct Road {
    int edge;
    int to;
    double time;
  };
  std::vector<std::vector<Road>> roads_;
  std::vector<double> best_;
};

// For a valid game in which player p's set is walks. The game must outlive it.
class WalkView {
 public:
  WalkView(const v1::Game& game, int p);

  int places() const { return walks_.graph().num_vertices(); }
  // In the unit of the travel times.
  double step_length() const;
  // For each place, the least chance that an attack there is foiled.
  std::vector<double> Cover(std::span<const double> marginals) const;

  // Sets a plan's `walks` from its elements, or the reverse.
  void AddWalks(v1::PureStrategy& plan);
  absl::Status AddElements(v1::PureStrategy& plan) const;

 private:
  bool Joins(int from, int to, int steps) const;
  const std::vector<int>& RoadsBetween(int from, int to);

  const v1::Walks& walks_;
  const v1::Layout* layout_;  // Null unless it has the places.
  std::optional<RoadTimes> roads_;
  std::map<std::pair<int, int>, std::vector<int>> known_roads_;
};

// The name of an element of a set of walks.
std::string WalkElementLabel(const v1::Walks& walks, int element);

}  // namespace saddle

#endif  // COMMON_VIEWS_WALK_VIEW_H_
