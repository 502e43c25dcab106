#include "common/views/walk_view.h"

#include <algorithm>
#include <queue>
#include <tuple>

#include "common/views/labels.h"
#include "core/base/abort.h"
#include "core/base/kernels.h"
#include "core/base/status.h"

namespace saddle {

RoadTimes::RoadTimes(const v1::Graph& graph, std::span<const double> times)
    : roads_(graph.num_vertices()), best_(roads_.size(), kInfinity) {
  for (int e = 0; e < graph.tails_size(); ++e) {
    const double time = times.empty() ? 1 : times[e];
    roads_[graph.tails(e)].push_back({e, graph.heads(e), time});
    if (!graph.directed())
      roads_[graph.heads(e)].push_back({e, graph.tails(e), time});
  }
}

std::vector<RoadTimes::Arrival> RoadTimes::From(int source, double longest,
                                                int target) {
  std::vector<Arrival> arrivals;
  std::vector<int> touched{source};
  using Waiting = std::tuple<double, int, int, int>;
  std::priority_queue<Waiting, std::vector<Waiting>, std::greater<>> waiting;
  waiting.emplace(best_[source] = 0, source, -1, -1);
  while (!waiting.empty() &&
         (arrivals.empty() || arrivals.back().vertex != target)) {
    const auto [time, vertex, before, edge] = waiting.top();
    waiting.pop();
    if (time > best_[vertex]) continue;
    for (const Road& road : roads_[vertex]) {
      const double later = time + road.time;
      if (later > longest || later >= best_[road.to]) continue;
      waiting.emplace(best_[road.to] = later, road.to, Size(arrivals),
                      road.edge);
      touched.push_back(road.to);
    }
    arrivals.push_back({vertex, time, before, edge});
  }
  for (const int vertex : touched) best_[vertex] = kInfinity;
  CountWork(100.0 * Size(touched));
  CheckInterrupt();
  return arrivals;
}

WalkView::WalkView(const v1::Game& game, int p)
    : walks_((p == 0 ? game.row() : game.column()).walks()),
      layout_(p == 0 && game.layout().column_vertices_size() >= places()
                  ? &game.layout()
                  : nullptr) {}

double WalkView::step_length() const {
  return layout_ != nullptr && layout_->step_length() > 0
             ? layout_->step_length()
             : 1;
}

std::vector<double> WalkView::Cover(std::span<const double> marginals) const {
  std::vector<double> cover(places(), 1);
  for (int e = walks_.guards() * walks_.steps() * places(); e < Size(marginals);
       ++e)
    cover[e % places()] = std::min(cover[e % places()], marginals[e]);
  return cover;
}

const std::vector<int>& WalkView::RoadsBetween(int from, int to) {
  const auto [found, is_new] = known_roads_.try_emplace({from, to});
  std::vector<int>& roads = found->second;
  if (!is_new) return roads;
  if (!roads_)
    roads_.emplace(layout_->graph(), std::span(layout_->edge_times().data(),
                                               layout_->edge_times_size()));
  const auto arrivals = roads_->From(from, kInfinity, to);
  for (int k = arrivals.back().vertex == to ? Size(arrivals) - 1 : 0; k > 0;
       k = arrivals[k].before)
    roads.push_back(arrivals[k].edge);
  std::ranges::reverse(roads);
  return roads;
}

void WalkView::AddWalks(v1::PureStrategy& plan) {
  for (int guard = 0; guard < walks_.guards(); ++guard) {
    v1::Walk& walk = *plan.add_walks();
    for (int step = 0; step < walks_.steps(); ++step) walk.add_vertices();
  }
  for (const int element : plan.elements()) {
    const int place = element % places();
    const int step = element / places() % walks_.steps();
    const int guard = element / places() / walks_.steps();
    if (guard >= walks_.guards()) break;
    v1::Walk& walk = *plan.mutable_walks(guard);
    walk.set_vertices(step, VertexLabel(walks_.graph(), place));
    const int vertex =
        layout_ != nullptr ? layout_->column_vertices(place) : place;
    const int before =
        walk.stops().empty() ? -1 : walk.stops().rbegin()->vertex();
    if (vertex != before) {
      v1::Stop& stop = *walk.add_stops();
      stop.set_vertex(vertex);
      stop.set_first_step(step);
      stop.set_arrive(step * step_length());
      if (layout_ != nullptr && before >= 0) {
        const std::vector<int>& roads = RoadsBetween(before, vertex);
        stop.mutable_roads()->Add(roads.begin(), roads.end());
      }
    }
    walk.mutable_stops()->rbegin()->set_leave(step * step_length());
  }
}

bool WalkView::Joins(int from, int to, int steps) const {
  const v1::Graph& graph = walks_.graph();
  bool joined = from == to && steps == 1;
  for (int e = 0; !joined && e < graph.tails_size(); ++e)
    joined =
        (walks_.durations().empty() ? 1 : walks_.durations(e)) == steps &&
        ((graph.tails(e) == from && graph.heads(e) == to) ||
         (!graph.directed() && graph.tails(e) == to && graph.heads(e) == from));
  return joined;
}

absl::Status WalkView::AddElements(v1::PureStrategy& plan) const {
  if (plan.walks_size() != walks_.guards())
    return Invalid("it has ", plan.walks_size(),
                   " walks. Give one for each of the ", walks_.guards(),
                   " guards.");
  std::map<std::string, int> numbers;
  for (int v = 0; v < places(); ++v)
    numbers.emplace(VertexLabel(walks_.graph(), v), v);
  for (int guard = 0; guard < walks_.guards(); ++guard) {
    const auto& names = plan.walks(guard).vertices();
    const std::string who = absl::StrCat("guard ", guard + 1);
    if (names.size() != walks_.steps())
      return Invalid(who, " walks for ", names.size(), " steps. Give ",
                     walks_.steps(), ".");
    for (int step = 0, last = -1; step < names.size(); ++step) {
      CheckInterrupt();
      const bool at_an_end = step == 0 || step + 1 == names.size();
      if (names[step].empty() && !at_an_end) continue;
      const auto found = numbers.find(names[step]);
      if (found == numbers.end())
        return Invalid(who, " is at \"", names[step].substr(0, 60), "\" after ",
                       step, " steps, which is no place to stop. Correct it.");
      if (at_an_end && !walks_.bases().empty() &&
          std::ranges::count(walks_.bases(), found->second) == 0)
        return Invalid(who, step == 0 ? " starts" : " ends", " at \"",
                       names[step], "\", which is no base. Correct it.");
      if (last >= 0 && !Joins(numbers[names[last]], found->second, step - last))
        return Invalid(who, " goes from \"", names[last], "\" to \"",
                       names[step], "\" in ", step - last,
                       " of the steps, and no direct way takes that long. List "
                       "each stop on the way, and any wait.");
      plan.add_elements((guard * walks_.steps() + step) * places() +
                        found->second);
      last = step;
    }
  }
  return absl::OkStatus();
}

std::string WalkElementLabel(const v1::Walks& walks, int element) {
  const int places = std::max(walks.graph().num_vertices(), 1);
  const int steps = std::max(walks.steps(), 1);
  const std::string place = VertexLabel(walks.graph(), element % places);
  const int guard = element / places / steps;
  const int step = element / places % steps + 1;
  return guard < walks.guards() ? absl::StrCat("guard ", guard + 1, " at ",
                                               place, " in step ", step)
                                : absl::StrCat(place, " from step ", step);
}

}  // namespace saddle
