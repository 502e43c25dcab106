#include "common/answers/path_finder.h"

#include <algorithm>
#include <map>
#include <utility>

#include "common/api/message.h"
#include "common/formats/games/choices.h"
#include "common/views/labels.h"
#include "common/views/network_view.h"
#include "core/base/abort.h"
#include "core/base/status.h"

namespace saddle::answers {

PathFinder::PathFinder(const v1::Game& game, int p, bool valid)
    : game_(game), set_(SetOf(game, p)), p_(p) {
  if (!valid) return;
  const v1::Graph& graph = set_.path().graph();
  onward_.resize(graph.num_vertices());
  for (int e = 0; e < graph.tails_size(); ++e) {
    onward_[graph.tails(e)].push_back({e, graph.heads(e)});
    if (!graph.directed())
      onward_[graph.heads(e)].push_back({e, graph.tails(e)});
  }
}

absl::StatusOr<std::vector<int>> PathFinder::Through(
    const std::vector<std::string>& vertices) const {
  const NetworkView view(game_);
  const int elements = set_.path().graph().tails_size();
  const v1::Layout& layout = game_.layout();
  if (!view.on_edges(p_) ||
      (game_.has_layout() &&
       (p_ == 0 ? layout.row_edges() : layout.column_edges()).size() !=
           elements))
    return Invalid("this player's paths have no routes. List their edges.");
  const v1::Graph& network = *view.graph();
  const int roads = static_cast<int>(vertices.size()) - 1;
  return Find(roads, [&](int edge, int used) {
    const int road = view.PlaceOf(p_, edge);
    // A template's own edges, such as those inside a junction, are no roads.
    if (road < 0) return 0;
    if (used == roads ||
        road >= std::min(network.tails_size(), network.heads_size()))
      return -1;
    const auto is_at = [&](int vertex, int k) {
      return formats::NameKey(VertexLabel(network, vertex)) ==
             formats::NameKey(vertices[k]);
    };
    const int tail = network.tails(road);
    const int head = network.heads(road);
    const bool fits =
        (is_at(tail, used) && is_at(head, used + 1)) ||
        (!network.directed() && is_at(head, used) && is_at(tail, used + 1));
    return fits ? 1 : -1;
  });
}

absl::StatusOr<std::vector<int>> PathFinder::Labelled(
    const std::vector<std::string>& labels) const {
  const ElementLabels known(set_);
  const auto count = static_cast<int>(labels.size());
  return Find(count, [&](int edge, int used) {
    return used < count && formats::NameKey(known[edge]) ==
                               formats::NameKey(labels[used])
               ? 1
               : -1;
  });
}

// This is a breadth-first search over pairs of a vertex and a count of the
// words used. A pair on the path that two edges lead to shows a second path.
absl::StatusOr<std::vector<int>> PathFinder::Find(int words, Fit fit) const {
  using State = std::pair<int, int>;
  struct Arrival {
    State from;
    int edge;
    bool is_tied;
  };
  const State start{set_.path().source(), 0};
  const State end{set_.path().target(), words};
  std::map<State, Arrival> arrivals{{start, {start, -1, false}}};
  std::vector<State> queue{start};
  WorkMeter meter;
  for (size_t i = 0; i < queue.size() && !onward_.empty(); ++i) {
    const State state = queue[i];
    meter.Add(1 + onward_[state.first].size());
    for (const Arc& arc : onward_[state.first]) {
      if (arc.edge == arrivals[state].edge) continue;
      const int used = fit(arc.edge, state.second);
      if (used < 0) continue;
      const State next{arc.head, state.second + used};
      const auto [found, is_new] =
          arrivals.insert({next, {state, arc.edge, false}});
      if (is_new) {
        queue.push_back(next);
      } else {
        found->second.is_tied = true;
      }
    }
  }
  if (!arrivals.contains(end))
    return Invalid(
        "this is no path from a start to an end. Start from the file that ",
        Flag("plans"), " writes.");
  std::vector<int> edges;
  for (State state = end; state != start; state = arrivals[state].from) {
    if (arrivals[state].is_tied)
      return Invalid(
          "this fits several paths, since some edges have the same ends or "
          "the same name. Give the answer of ",
          Flag("json"), " ", Flag("mixture"), " instead.");
    edges.push_back(arrivals[state].edge);
  }
  return edges;
}

}  // namespace saddle::answers
