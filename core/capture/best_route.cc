// Only the places that some plan staffs matter to a route. The rest of the
// graph reduces to regions: what can be reached without passing such a place.
// The search goes from region to region, always extending the least risky way
// so far. Risk never falls, so the least risk still waiting is a bound.
#include <algorithm>
#include <map>
#include <queue>
#include <utility>

#include "core/base/abort.h"
#include "core/capture/capture_game.h"
#include "core/graphs/arcs.h"
#include "core/graphs/routes.h"

namespace saddle {
namespace {

// A way into a region is compared with this many of the first ways into it.
constexpr size_t kMostRivals = 12;
// This many ways take about 100 MB, and the search then stops.
constexpr size_t kMostWays = 3'000'000;

class RouteSearch {
 public:
  RouteSearch(const CaptureGame& game, const VertexPool& plans, In weights)
      : game_(game),
        routes_(*game.problem->set(0).routes()),
        plans_at_(game.chances.size()),
        arcs_from_(routes_.arcs.num_vertices, routes_.arcs.tails),
        region_of_(routes_.arcs.num_vertices, -1),
        seen_(routes_.arcs.num_vertices, -1) {
    for (int s = 0; s < Size(weights); ++s) {
      if (weights[s] == 0) continue;
      double escape = 1;
      for (const SparseRows::Entry& place : plans.vertices()[s]) {
        if (game.chances[place.index] > 0)
          plans_at_[place.index].push_back(Size(weights_));
        escape *= 1 - game.chances[place.index];
      }
      weights_.push_back(weights[s]);
      least_escape_.push_back(escape);
    }
  }

  JointPayoff::Reply Run(In load, double budget) {
    ways_.push_back({-1, -1});
    waiting_.emplace(0, 0);
    while (!waiting_.empty()) {
      const auto [risk, number] = waiting_.top();
      if (budget < 0 || ways_.size() > kMostWays)
        return {Realise(-1, load), risk, false};
      waiting_.pop();
      const int arc = ways_[number].arc;
      Region& region =
          RegionAt(arc < 0 ? routes_.source : routes_.arcs.heads[arc]);
      if (region.has_target) return {Realise(number, load), risk, true};
      const Vector escapes = EscapesOf(number);
      const size_t work = (2 + region.rivals.size()) * escapes.size() +
                          100 * region.exits.size();
      meter_.Add(work);
      budget -= static_cast<double>(work);
      if (std::ranges::any_of(region.rivals,
                              [&](In rival) { return Beats(rival, escapes); }))
        continue;
      if (region.rivals.size() < kMostRivals) region.rivals.push_back(escapes);
      for (const int exit : region.exits) Extend(number, exit, risk, escapes);
    }
    FailAssertion("the target can be reached");
  }

 private:
  // The start of a route, as far as its last staffed arc.
  struct Way {
    int before;  // It extends the way with this number.
    int arc;
  };
  struct Region {
    bool has_target = false;
    std::vector<int> exits;  // These staffed arcs lead out of it.
    // The first ways into it, each as EscapesOf() gives it.
    std::vector<Vector> rivals;
  };

  int PlaceOf(int arc) const { return game_.shape.places[routes_.edges[arc]]; }
  bool IsStaffed(int place) const {
    return place >= 0 && !plans_at_[place].empty();
  }

  // Returns, for each plan, the chance that the way with this number is not
  // caught.
  Vector EscapesOf(int number) const {
    Vector escapes(weights_.size(), 1);
    for (; number > 0; number = ways_[number].before) {
      const int place = PlaceOf(ways_[number].arc);
      for (const int s : plans_at_[place])
        escapes[s] *= 1 - game_.chances[place];
    }
    return escapes;
  }

  void Extend(int number, int exit, double risk, In escapes) {
    const int place = PlaceOf(exit);
    for (int earlier = number; earlier > 0; earlier = ways_[earlier].before) {
      if (PlaceOf(ways_[earlier].arc) == place) return;
    }
    for (const int s : plans_at_[place])
      risk += weights_[s] * escapes[s] * game_.chances[place];
    waiting_.emplace(risk, Size(ways_));
    ways_.push_back({number, exit});
  }

  // Returns whether the rival dominates a way with these `escapes`, by doing at
  // least as well however the way goes on. At worst, the rest of the route
  // meets all that a plan has left where the rival is ahead, and nothing where
  // it is behind.
  bool Beats(In rival, In escapes) const {
    double lead = 0;
    for (size_t s = 0; s < escapes.size(); ++s) {
      const double ahead = rival[s] - escapes[s];
      const double kept = ahead <= 0       ? 1
                          : escapes[s] > 0 ? least_escape_[s] / escapes[s]
                                           : 0;
      lead += weights_[s] * ahead * kept;
    }
    return lead >= 0;
  }

  Region& RegionAt(int vertex) {
    if (region_of_[vertex] >= 0) return regions_[region_of_[vertex]];
    Region found;
    std::vector<int> queue{vertex};
    seen_[vertex] = vertex;
    for (size_t i = 0; i < queue.size() && seen_[routes_.target] != vertex;
         ++i) {
      meter_.Add(20);
      for (const int a : arcs_from_[queue[i]]) {
        const int head = routes_.arcs.heads[a];
        if (IsStaffed(PlaceOf(a))) {
          found.exits.push_back(a);
        } else if (std::exchange(seen_[head], vertex) != vertex) {
          queue.push_back(head);
        }
      }
    }
    found.has_target = seen_[routes_.target] == vertex;
    std::erase_if(found.exits, [&](int a) {
      return found.has_target || seen_[routes_.arcs.heads[a]] == vertex;
    });
    std::ranges::sort(found.exits);
    // Regions with the same exits are as good as each other.
    const auto [entry, is_new] =
        by_exits_.try_emplace({found.has_target, found.exits}, Size(regions_));
    if (is_new) regions_.push_back(std::move(found));
    return regions_[region_of_[vertex] = entry->second];
  }

  // Returns a simple path that meets no staffed place but those of the way with
  // this number. If the number is -1, returns the path with the fewest expected
  // catches.
  Vector Realise(int number, In load) const {
    const int edges = Size(load);
    if (edges == 0) return {};
    Vector toll(plans_at_.size());
    for (int place = 0; place < Size(toll); ++place) {
      for (const int s : plans_at_[place])
        toll[place] +=
            number < 0 ? 1e9 * weights_[s] * game_.chances[place] : 2.0 * edges;
    }
    for (; number > 0; number = ways_[number].before)
      toll[PlaceOf(ways_[number].arc)] = 0;
    Vector cost(edges);
    for (int e = 0; e < edges; ++e) {
      const int place = game_.shape.places[e];
      // The cube makes a long detour better than a busy edge.
      const double busy =
          std::min(1.0, game_.shape.weights[e] * (load[e] + 0.05));
      cost[e] = busy * busy * busy + (place < 0 ? 0 : toll[place]);
    }
    Vector route(edges);
    game_.problem->set(0).NewResponder()(cost, route);
    return route;
  }

  const CaptureGame& game_;
  const Routes& routes_;
  // The probability of each plan in use. Those plans are numbered afresh.
  Vector weights_;
  // For each plan, the chance that a route through all its places escapes.
  Vector least_escape_;
  std::vector<std::vector<int>> plans_at_;
  Buckets arcs_from_;
  std::vector<int> region_of_;
  // For each vertex, the start of the last region's search that reached it.
  std::vector<int> seen_;
  std::vector<Region> regions_;
  std::map<std::pair<bool, std::vector<int>>, int> by_exits_;
  std::vector<Way> ways_;
  using Waiting = std::pair<double, int>;  // A way's risk and number.
  std::priority_queue<Waiting, std::vector<Waiting>, std::greater<>> waiting_;
  WorkMeter meter_;
};

}  // namespace

JointPayoff::Reply BestRoute(const CaptureGame& game, const VertexPool& plans,
                             In weights, In load, double budget) {
  return RouteSearch(game, plans, weights).Run(load, budget);
}

}  // namespace saddle
