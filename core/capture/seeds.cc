#include "core/capture/seeds.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "core/base/abort.h"
#include "core/engines/engines.h"
#include "core/graphs/routes.h"

namespace saddle {
namespace {

Result SolveAdditive(Game game) {
  const auto stop = [](const absl::Status& status) {
    if (!status.ok()) throw Abort{status, !absl::IsInternal(status)};
  };
  const auto solver = NewSolver(
      std::move(game),
      {.engine = "parametric-flow", .time_limit_seconds = 1e12}, EngineKinds());
  stop(solver.status());
  while ((*solver)->outcome() == Outcome::kUnfinished)
    stop((*solver)->Step().status());
  return (*solver)->result();
}

// The staffed places that the source reaches without passing another, and that
// lead farther.
std::vector<int> FirstCut(const CaptureGame& game, In staffing) {
  const Routes& routes = *game.problem->set(0).routes();
  const auto place_of = [&](int a) {
    return game.shape.places[routes.edges[a]];
  };
  std::vector<std::vector<int>> onward(routes.arcs.num_vertices);
  for (int a = 0; a < routes.arcs.size(); ++a) {
    if (place_of(a) < 0 || staffing[place_of(a)] < kFeasibility)
      onward[routes.arcs.tails[a]].push_back(routes.arcs.heads[a]);
  }
  std::vector<bool> near(onward.size());
  near[routes.source] = true;
  std::vector<int> queue{routes.source};
  for (size_t i = 0; i < queue.size(); ++i) {
    for (const int v : onward[queue[i]]) {
      if (!near[v]) queue.push_back(v);
      near[v] = true;
    }
  }
  std::vector<int> cut;
  for (int a = 0; a < routes.arcs.size(); ++a) {
    if (near[routes.arcs.tails[a]] && !near[routes.arcs.heads[a]])
      cut.push_back(place_of(a));
  }
  return cut;
}

// Lays the places' shares end to end, and picks those at t, t + 1, ... for each
// t from 0 to 1.
Vector TakeTurns(const CaptureGame& game, const std::vector<int>& cut,
                 VertexPool& plans) {
  const int k = game.shape.k;
  double total = 0;
  for (const int place : cut) total += 1 / game.chances[place];
  Vector ends;
  Vector moments{0, 1};
  for (const int place : cut) {
    ends.push_back((ends.empty() ? 0 : ends.back()) +
                   std::min(1.0, k / total / game.chances[place]));
    moments.push_back(ends.back() - std::floor(ends.back()));
  }
  std::ranges::sort(moments);
  Vector weights;
  Vector plan(game.chances.size());
  for (size_t i = 1; i < moments.size(); ++i) {
    if (moments[i] - moments[i - 1] < 1e-13) continue;
    CheckInterrupt();
    std::ranges::fill(plan, 0.0);
    int spare = k;
    for (int pick = 0; pick < k; ++pick) {
      const auto end = std::ranges::upper_bound(
          ends, pick + (moments[i - 1] + moments[i]) / 2);
      if (end != ends.end() &&
          std::exchange(plan[cut[end - ends.begin()]], 1) == 0)
        --spare;
    }
    for (int place = 0; spare > 0; ++place) {
      if (std::exchange(plan[place], 1) == 0) --spare;
    }
    plans.AddWeight(plan, moments[i] - moments[i - 1], weights);
  }
  return weights;
}

}  // namespace

std::array<Vector, 2> SeedMixtures(const CaptureGame& game,
                                   const Game& additive,
                                   std::array<VertexPool, 2>& pools) {
  std::array<Vector, 2> weights;
  const Strategy routes = SolveAdditive(additive).row;
  Vector vertex(routes.marginals.size());
  for (const PureStrategy& route : routes.mixture) {
    ToVertex(route, vertex);
    pools[0].AddWeight(vertex, route.probability, weights[0]);
  }
  // One checkpoint is spread over the least cuts, and over nothing else.
  Game alone = additive;
  alone.column = MakeSet("simplex", {.n = Size(game.chances)}).value();
  Vector staffing = SolveAdditive(std::move(alone)).column.marginals;
  for (int place = 0; place < Size(staffing); ++place) {
    if (game.chances[place] == 0) staffing[place] = 0;
  }
  weights[1] = TakeTurns(game, FirstCut(game, staffing), pools[1]);
  return weights;
}

}  // namespace saddle
