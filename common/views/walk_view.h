// A set of walks in a planner's terms: places, stops and roads.
#ifndef COMMON_VIEWS_WALK_VIEW_H_
#define COMMON_VIEWS_WALK_VIEW_H_

#include <span>
#include <string>
#include <vector>

#include "absl/status/status.h"
#include "common/views/family_view.h"
#include "saddle/v1/game.pb.h"

namespace saddle {

// Finds the quickest ways along a network's roads, from one vertex at a time.
class RoadTimes {
 public:
  // `times` says how long each edge takes. If it is empty, each takes 1.
  RoadTimes(const v1::Graph& graph, std::span<const double> times);

  struct Arrival {
    int vertex;
    double time;
    int before;  // The index of the arrival that precedes it, or -1.
    int edge;
  };
  // Returns the vertices that can be reached from `source`, the nearest first.
  // The search ends at the time `longest`, or once `target` is reached.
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

// Returns the first element of a valid set that stands for an attack. Those
// before it say where the guards are.
inline int FirstAttack(const v1::Walks& walks) {
  return walks.guards() * walks.steps() * walks.graph().num_vertices();
}

// The view of a set of walks. Its table has a line for each place, with the
// least chance that an attack there is foiled.
class WalkView : public FamilyView {
 public:
  explicit WalkView(const PlayerSet& player);

  int steps() const { return walks_.steps(); }
  // Returns the length of a step, in the unit of the travel times.
  double step_length() const;

  int EndOfLabelled() const override { return 0; }
  int FirstShown() const override { return FirstAttack(walks_); }
  int EndOfShown() const override { return INT_MAX; }
  void AddTimes(int count, v1::ElementList& list) const override;
  std::string ChoiceText() const override {
    return "how often each place is covered";
  }
  std::vector<double> LineAmounts(
      std::span<const double> marginals) const override;
  v1::Line LineAt(int i) const override;
  std::vector<PlaceTotals> OnNetwork(
      std::span<const double> marginals) const override;
  void Style(v1::Layer& layer) const override;
  void AddTerminals(v1::NetworkDescription& network) const override {
    if (p() == 0) network.set_starts_are_bases(true);
  }
  bool PlansHavePlaces() const override { return layout_ != nullptr; }
  absl::Status CompletePlans(Plans& plans, Reserve reserve) const override;
  absl::Status AddElements(v1::PureStrategy& plan) const override;
  void AddTracks(const v1::PureStrategy& plan, v1::Side& side) const override;

 protected:
  std::string DefaultLabel(int element) const override;

 private:
  // What an element stands for. It is an attack if `guard` is not below the
  // number of guards.
  struct Position {
    int guard;
    int step;
    int place;
  };
  class RoadFinder;

  int places() const { return walks_.graph().num_vertices(); }
  Position PositionOf(int element) const;
  // Returns a place's vertex in the layout, or the place if there is no layout.
  int VertexOf(int place) const;
  void AddWalks(RoadFinder& roads, v1::PureStrategy& plan) const;
  // Says whether a guard can get from one place to the other in one move that
  // takes exactly so many steps.
  bool Joins(int from, int to, int steps) const;

  const v1::Walks& walks_;
  // This is null unless the game's layout has a vertex for each place.
  const v1::Layout* layout_;
};

}  // namespace saddle

#endif  // COMMON_VIEWS_WALK_VIEW_H_
