#include "core/game/inspection.h"

#include <cmath>

#include "core/graphs/routes.h"

namespace saddle {
namespace {

std::optional<Inspection> WithTraveller(const Problem& problem, int p) {
  const Routes* routes = problem.set(p).routes();
  const std::optional<LimitedPicks> picks = PicksOf(problem.set(1 - p));
  if (routes == nullptr || !picks || !problem.loss().factors().empty())
    return std::nullopt;
  Inspection found{p, *picks, std::vector<int>(problem.size(p), -1),
                   Vector(problem.size(p))};
  bool fits = true;
  for (int e = 0; fits && e < problem.size(p); ++e) {
    problem.loss().ForEachEntry(p, e, [&](int place, double value) {
      fits =
          fits && found.places[e] < 0 && (value > 0) == (problem.weight(p) > 0);
      found.places[e] = place;
      found.weights[e] = std::abs(value);
    });
  }
  const Arcs& arcs = routes->arcs;
  std::vector<int> first_arc(problem.size(1 - p), -1);
  std::vector<bool> has_two(first_arc.size());
  for (int a = 0; fits && a < arcs.size(); ++a) {
    const int place = found.places[routes->edges[a]];
    if (place < 0) continue;
    const int first = first_arc[place];
    if (first < 0) {
      first_arc[place] = a;
      continue;
    }
    fits =
        !has_two[place] && arcs.tails[a] == arcs.heads[first] &&
        arcs.heads[a] == arcs.tails[first] &&
        found.weights[routes->edges[a]] == found.weights[routes->edges[first]];
    has_two[place] = true;
  }
  if (!fits) return std::nullopt;
  return found;
}

}  // namespace

std::optional<Inspection> FindInspection(const Problem& problem) {
  return WithTraveller(problem, problem.set(0).routes() != nullptr ? 0 : 1);
}

}  // namespace saddle
