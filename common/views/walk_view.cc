#include "common/views/walk_view.h"

#include <algorithm>
#include <map>
#include <optional>
#include <queue>
#include <tuple>
#include <utility>

#include "common/views/labels.h"
#include "common/views/network_view.h"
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

// Finds the quickest roads between two vertices of a layout, and remembers
// them.
class WalkView::RoadFinder {
 public:
  const std::vector<int>& Between(const v1::Layout& layout, int from, int to) {
    const auto [found, is_new] = known_.try_emplace({from, to});
    std::vector<int>& roads = found->second;
    if (!is_new) return roads;
    if (!times_)
      times_.emplace(layout.graph(), std::span(layout.edge_times().data(),
                                               layout.edge_times_size()));
    const auto arrivals = times_->From(from, kInfinity, to);
    for (int k = arrivals.back().vertex == to ? Size(arrivals) - 1 : 0; k > 0;
         k = arrivals[k].before)
      roads.push_back(arrivals[k].edge);
    std::ranges::reverse(roads);
    return roads;
  }

 private:
  std::optional<RoadTimes> times_;
  std::map<std::pair<int, int>, std::vector<int>> known_;
};

WalkView::WalkView(const PlayerSet& player)
    : FamilyView(player),
      walks_(player.set.walks()),
      layout_(player.p == 0 &&
                      player.game.layout().column_vertices_size() >= places()
                  ? &player.game.layout()
                  : nullptr) {}

double WalkView::step_length() const {
  return layout_ != nullptr && layout_->step_length() > 0
             ? layout_->step_length()
             : 1;
}

WalkView::Position WalkView::PositionOf(int element) const {
  // A malformed set may have no places or no steps.
  const int n = std::max(places(), 1);
  const int length = std::max(steps(), 1);
  return {element / n / length, element / n % length, element % n};
}

int WalkView::VertexOf(int place) const {
  return layout_ != nullptr ? layout_->column_vertices(place) : place;
}

std::string WalkView::DefaultLabel(int element) const {
  const auto [guard, step, place] = PositionOf(element);
  const std::string name = VertexLabel(walks_.graph(), place);
  return guard < walks_.guards() ? absl::StrCat("guard ", guard + 1, " at ",
                                                name, " in step ", step + 1)
                                 : absl::StrCat(name, " from step ", step + 1);
}

void WalkView::AddTimes(int count, v1::ElementList& list) const {
  for (int e = 0; e < count; ++e) {
    list.add_vertices(VertexOf(PositionOf(e).place));
    list.add_steps(PositionOf(e).step);
  }
}

std::vector<double> WalkView::LineAmounts(
    std::span<const double> marginals) const {
  std::vector<double> cover(places(), 1);
  for (int e = FirstAttack(walks_); e < Size(marginals); ++e)
    cover[e % places()] = std::min(cover[e % places()], marginals[e]);
  return cover;
}

v1::Line WalkView::LineAt(int i) const {
  v1::Line line;
  line.set_label(VertexLabel(walks_.graph(), i));
  return line;
}

// The places are the first of the layout's column vertices.
std::vector<PlaceTotals> WalkView::OnNetwork(
    std::span<const double> marginals) const {
  std::vector<PlaceTotals> all = FamilyView::OnNetwork(marginals);
  const NetworkView network(game());
  if (p() != 0 || !network.on_vertices(1)) return all;
  std::vector<double> cover = LineAmounts(marginals);
  cover.resize(std::min(places(), game().layout().column_vertices_size()));
  all.insert(all.begin(), {true, network.Totals(1, cover)});
  return all;
}

void WalkView::Style(v1::Layer& layer) const {
  FamilyView::Style(layer);
  layer.set_meaning("covered in time");
}

absl::Status WalkView::CompletePlans(Plans& plans, Reserve reserve) const {
  // A step has a name and perhaps a stop, which take about this with their
  // copies.
  constexpr double kBytesPerStep = 400;
  RETURN_IF_ERROR(
      reserve(kBytesPerStep * plans.size() * walks_.guards() * steps()));
  RoadFinder roads;
  for (v1::PureStrategy& plan : plans) AddWalks(roads, plan);
  return absl::OkStatus();
}

void WalkView::AddTracks(const v1::PureStrategy& plan, v1::Side& side) const {
  if (layout_ == nullptr) return;
  for (const v1::Walk& walk : plan.walks()) {
    v1::Track& track = *side.add_tracks();
    track.set_name(absl::StrCat("Guard ", side.tracks_size()));
    *track.mutable_stops() = walk.stops();
    track.set_steps(steps());
    track.set_step_length(step_length());
  }
}

void WalkView::AddWalks(RoadFinder& roads, v1::PureStrategy& plan) const {
  for (int guard = 0; guard < walks_.guards(); ++guard) {
    v1::Walk& walk = *plan.add_walks();
    for (int step = 0; step < walks_.steps(); ++step) walk.add_vertices();
  }
  for (const int element : plan.elements()) {
    const auto [guard, step, place] = PositionOf(element);
    if (guard >= walks_.guards()) break;
    v1::Walk& walk = *plan.mutable_walks(guard);
    walk.set_vertices(step, VertexLabel(walks_.graph(), place));
    const int vertex = VertexOf(place);
    const int before =
        walk.stops().empty() ? -1 : walk.stops().rbegin()->vertex();
    if (vertex != before) {
      v1::Stop& stop = *walk.add_stops();
      stop.set_vertex(vertex);
      stop.set_first_step(step);
      stop.set_arrive(step * step_length());
      if (layout_ != nullptr && before >= 0) {
        const std::vector<int>& way = roads.Between(*layout_, before, vertex);
        stop.mutable_roads()->Add(way.begin(), way.end());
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

std::unique_ptr<const FamilyView> NewWalkView(const PlayerSet& player) {
  return std::make_unique<WalkView>(player);
}

}  // namespace saddle
