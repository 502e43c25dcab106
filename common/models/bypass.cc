#include "common/models/bypass.h"

#include <nlohmann/json.hpp>

#include <algorithm>
#include <cmath>
#include <functional>
#include <map>
#include <queue>
#include <set>
#include <utility>

#include "absl/strings/match.h"
#include "absl/strings/str_join.h"
#include "common/formats/maps/side_ways.h"
#include "core/base/abort.h"

namespace saddle::models {
namespace {

// A bypass must save this share of the catches, which is well over a solve's
// tolerance.
constexpr double kLeastSaving = 1e-3;
// The property of side ways gives coordinates to seven decimals.
constexpr double kSameCoordinate = 1e-7;

// A side way may leave a road between its ends, and the game does not say where
// along the road a checkpoint stands. Ends are ordered by their numbers.
enum class Stand { kInTheWay, kAtLowerEnd, kAtHigherEnd };

// The roads of an interdiction game together with their side ways.
class BypassSearch {
 public:
  struct Route {
    double catches = HUGE_VAL;
    std::set<std::string> kinds;  // The side ways that it takes.
  };

  BypassSearch(const v1::Game& game, const std::vector<double>& catches)
      : graph_(game.has_layout() ? game.layout().graph()
                                 : game.row().path().graph()),
        on_edges_(graph_.tails_size()),
        at_vertices_(graph_.num_vertices()) {
    const v1::Layout& layout = game.layout();
    starts_.assign(layout.starts().begin(), layout.starts().end());
    ends_.assign(layout.ends().begin(), layout.ends().end());
    if (!game.has_layout()) {
      starts_ = {game.row().path().source()};
      ends_ = {game.row().path().target()};
    }
    // The arcs through the junctions are the route's last.
    const int count = static_cast<int>(catches.size());
    const int first_junction = count - layout.column_vertices_size();
    for (int k = 0; k < count; ++k) {
      if (k >= first_junction) {
        at_vertices_[layout.column_vertices(k - first_junction)] = catches[k];
      } else if (const int e = game.has_layout() ? layout.row_edges(k) : k;
                 e >= 0) {
        on_edges_[e] = catches[k];
      }
    }
    for (int e = 0; e < graph_.edge_properties_size(); ++e) {
      const std::string& text = graph_.edge_properties(e);
      if (graph_.x().empty() ||
          !absl::StrContains(text, formats::kSideWaysProperty))
        continue;
      const auto properties = nlohmann::json::parse(text, nullptr, false);
      const auto found = properties.find(formats::kSideWaysProperty);
      if (found != properties.end() && found->is_string())
        side_ways_[e] = formats::ParseSideWays(found->get<std::string>());
    }
  }

  bool has_side_ways() const { return !side_ways_.empty(); }

  // Puts one catch on each road of a least cut between the starts and the ends.
  // It finds that cut by augmenting paths, with a capacity of 1 on each road.
  void StaffLeastCut() {
    std::vector<std::vector<int>> incident(graph_.num_vertices());
    for (int e = 0; e < graph_.tails_size(); ++e) {
      incident[graph_.tails(e)].push_back(e);
      incident[graph_.heads(e)].push_back(e);
    }
    const auto other_end = [&](int e, int vertex) {
      return graph_.tails(e) == vertex ? graph_.heads(e) : graph_.tails(e);
    };
    const int least_flow = graph_.directed() ? 0 : -1;
    std::vector<int> flow(graph_.tails_size());
    std::vector<bool> reached;
    while (true) {
      CheckInterrupt();
      reached.assign(incident.size(), false);
      std::vector<int> entered_by(incident.size(), -1);
      std::vector<int> queue = starts_;
      for (const int start : starts_) reached[start] = true;
      for (size_t i = 0; i < queue.size(); ++i) {
        const int vertex = queue[i];
        for (const int e : incident[vertex]) {
          const int next = other_end(e, vertex);
          const bool has_room =
              graph_.tails(e) == vertex ? flow[e] < 1 : flow[e] > least_flow;
          if (reached[next] || !has_room) continue;
          reached[next] = true;
          entered_by[next] = e;
          queue.push_back(next);
        }
      }
      const auto end = std::ranges::find_if(
          ends_, [&](int vertex) { return entered_by[vertex] >= 0; });
      if (end == ends_.end()) break;
      for (int vertex = *end; entered_by[vertex] >= 0;) {
        const int e = entered_by[vertex];
        flow[e] += graph_.heads(e) == vertex ? 1 : -1;
        vertex = other_end(e, vertex);
      }
    }
    for (int e = 0; e < graph_.tails_size(); ++e) {
      const bool leaves = reached[graph_.tails(e)] && !reached[graph_.heads(e)];
      const bool enters = !reached[graph_.tails(e)] && reached[graph_.heads(e)];
      on_edges_[e] = leaves || (enters && !IsOneWay(e)) ? 1 : 0;
    }
  }

  // Returns the best route on the roads alone.
  Route Lawful() const { return Best(RoadArcs()); }

  // Returns the best route that may take side ways too.
  Route Unlawful(Stand stand, bool past_fixed_barriers) const {
    Steps steps = RoadArcs();
    std::map<int, int> vertex_of_group;
    for (const auto& [e, ways] : side_ways_) {
      const int tail = graph_.tails(e);
      const int head = graph_.heads(e);
      for (const formats::SideWay& way : ways) {
        if (way.group < 0) {
          steps[head].push_back({tail, on_edges_[e], &way.kinds});
          steps[tail].push_back({head, on_edges_[e], &way.kinds});
          continue;
        }
        if (way.kinds == formats::kFixedBarrier && !past_fixed_barriers)
          continue;
        const auto [entry, is_new] = vertex_of_group.try_emplace(
            way.group, static_cast<int>(steps.size()));
        if (is_new) steps.emplace_back();
        const bool midway = !IsAt(tail, way) && !IsAt(head, way);
        const int staffed_end = stand == Stand::kAtLowerEnd
                                    ? std::min(tail, head)
                                    : std::max(tail, head);
        for (const int end : {tail, head}) {
          if (!midway && !IsAt(end, way)) continue;
          const bool passes =
              midway && (stand == Stand::kInTheWay || end == staffed_end);
          const double catches = passes ? on_edges_[e] : 0;
          steps[end].push_back({entry->second, catches, &way.kinds});
          steps[entry->second].push_back({end, catches, &way.kinds});
        }
      }
    }
    return Best(steps);
  }

 private:
  struct Step {
    int to;
    double catches;
    const std::string* kinds = nullptr;  // It is null on a road.
  };
  using Steps = std::vector<std::vector<Step>>;  // Those from each vertex.

  bool IsOneWay(int e) const {
    const auto found = side_ways_.find(e);
    return graph_.directed() && found != side_ways_.end() &&
           std::ranges::count(found->second, -1, &formats::SideWay::group) > 0;
  }

  bool IsAt(int vertex, const formats::SideWay& way) const {
    return std::abs(graph_.x(vertex) - way.point.first) < kSameCoordinate &&
           std::abs(graph_.y(vertex) - way.point.second) < kSameCoordinate;
  }

  Steps RoadArcs() const {
    Steps steps(graph_.num_vertices());
    for (int e = 0; e < graph_.tails_size(); ++e) {
      steps[graph_.tails(e)].push_back({graph_.heads(e), on_edges_[e]});
      if (!graph_.directed())
        steps[graph_.heads(e)].push_back({graph_.tails(e), on_edges_[e]});
    }
    return steps;
  }

  // Runs Dijkstra's algorithm for the fewest catches, and among such routes for
  // the fewest steps on side ways.
  Route Best(const Steps& steps) const {
    using Cost = std::pair<double, int>;
    using Entry = std::pair<Cost, int>;
    std::vector<Cost> least(steps.size(), {HUGE_VAL, 0});
    std::vector<std::pair<int, const std::string*>> before(steps.size(),
                                                           {-1, nullptr});
    std::priority_queue<Entry, std::vector<Entry>, std::greater<>> queue;
    for (const int start : starts_) queue.emplace(least[start] = {0, 0}, start);
    while (!queue.empty()) {
      const auto [cost, vertex] = queue.top();
      queue.pop();
      if (cost > least[vertex]) continue;
      for (const Step& step : steps[vertex]) {
        const double at_junction =
            step.to < graph_.num_vertices() ? at_vertices_[step.to] : 0;
        const Cost next{cost.first + step.catches + at_junction,
                        cost.second + (step.kinds != nullptr ? 1 : 0)};
        if (!(next < least[step.to])) continue;
        before[step.to] = {vertex, step.kinds};
        queue.emplace(least[step.to] = next, step.to);
      }
    }
    const int end =
        std::ranges::min(ends_, {}, [&](int vertex) { return least[vertex]; });
    Route route{least[end].first, {}};
    for (int vertex = end; vertex >= 0; vertex = before[vertex].first) {
      if (before[vertex].second != nullptr)
        route.kinds.insert(*before[vertex].second);
    }
    return route;
  }

  const v1::Graph& graph_;
  std::vector<double> on_edges_;     // The expected catches on each road.
  std::vector<double> at_vertices_;  // The same at each junction.
  std::vector<int> starts_;
  std::vector<int> ends_;
  std::map<int, std::vector<formats::SideWay>> side_ways_;  // By road.
};

}  // namespace

std::string BypassFinding(const v1::Game& game,
                          const std::vector<double>& catches) {
  const BypassSearch search(game, catches);
  if (!search.has_side_ways()) return "";
  const double lawful = search.Lawful().catches;
  for (const bool past_fixed_barriers : {false, true}) {
    for (const Stand stand :
         {Stand::kInTheWay, Stand::kAtLowerEnd, Stand::kAtHigherEnd}) {
      const BypassSearch::Route route =
          search.Unlawful(stand, past_fixed_barriers);
      if (route.catches >= (1 - kLeastSaving) * lawful) continue;
      return Message("A smuggler can go round ",
                     route.catches <= kLeastSaving * lawful ? "the" : "some",
                     " checkpoints by what was left out of the roads: ",
                     absl::StrJoin(route.kinds, ", and "), ".",
                     stand == Stand::kInTheWay
                         ? ""
                         : " That depends on where along its road a checkpoint "
                           "stands.",
                     past_fixed_barriers
                         ? Message(" A bicycle may pass there but no car, so ",
                                   Flag("travel"), " any leaves it out too.")
                         : Message(" Give ", Flag("travel"),
                                   " any to guard such ways too."))
          .Text();
    }
  }
  return "";
}

Message BypassNote(const v1::Game& game) {
  BypassSearch search(game, {});
  if (!search.has_side_ways()) return {};
  search.StaffLeastCut();
  const BypassSearch::Route route =
      search.Unlawful(Stand::kInTheWay, /*past_fixed_barriers=*/false);
  if (route.catches > 0) return {};
  return {
      "a narrowest cut between the ends can be bypassed by what is left out of "
      "the roads: ",
      absl::StrJoin(route.kinds, ", and "), ". Give ", Flag("travel"),
      " any to include such ways."};
}

}  // namespace saddle::models
