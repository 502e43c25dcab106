#include "core/rounding/mixtures.h"

#include "absl/strings/str_cat.h"
#include "core/linear/nearest_point.h"

namespace saddle {

std::vector<int> FractionalElements(const StrategySet& set, In point) {
  constexpr double kSettled = 1e-12;
  std::vector<int> elements;
  for (int e = 0; e < set.size(); ++e) {
    if (!set.traits().zero_one ||
        (point[e] > kSettled && point[e] < 1 - kSettled))
      elements.push_back(e);
  }
  return elements;
}

Vector DecomposeInto(const StrategySet& set, In point, VertexPool& pool) {
  const std::vector<int> open = FractionalElements(set, point);
  const Responder respond = set.NewResponder();
  Vector cost(set.size());
  Vector vertex(set.size());
  // The elements at 0 or 1 get costs that outweigh all others, which keeps the
  // search on the face where they have those amounts.
  const auto respond_on_face = [&](In open_cost) {
    const double penalty = 1 + 2 * AbsSum(open_cost);
    for (int e = 0; e < set.size(); ++e)
      cost[e] = point[e] < 0.5 ? penalty : -penalty;
    for (int i = 0; i < Size(open); ++i) cost[open[i]] = open_cost[i];
    respond(cost, vertex);
  };
  Vector target(open.size());
  for (int i = 0; i < Size(open); ++i) target[i] = point[open[i]];
  const double scale =
      set.traits().zero_one
          ? 1
          : std::max(MaxAbs(point), 1e-6 * set.traits().LargestAmount());
  const Combination found = NearestPoint(target, scale > 0 ? scale : 1,
                                         [&](In open_cost, Out open_vertex) {
                                           respond_on_face(open_cost);
                                           for (int i = 0; i < Size(open); ++i)
                                             open_vertex[i] = vertex[open[i]];
                                           return true;
                                         });

  Vector weights;
  for (int k = 0; k < Size(found.weights); ++k) {
    if (set.traits().zero_one) {
      // The search saw only the fractional elements. A best response that
      // favours this vertex fills in the others.
      for (int i = 0; i < Size(open); ++i)
        target[i] = 1 - 2 * found.vertices[k][i];
      respond_on_face(target);
    } else {
      vertex = found.vertices[k];
    }
    pool.AddWeight(vertex, found.weights[k], weights);
  }
  return weights;
}

std::optional<Breach> MixtureBreach(const StrategySet& set, In point) {
  VertexPool pool(set.size());
  Vector weights = DecomposeInto(set, point, pool);
  const Vector near = pool.Mean(weights);
  for (int e = 0; e < set.size(); ++e) {
    const double distance = std::abs(point[e] - near[e]);
    if (distance <= set.ToleranceAt(near[e])) continue;
    return Breach{distance,
                  absl::StrCat("element ", e, " has ", point[e], ", but ",
                               near[e], " in a mixture near the point")};
  }
  return std::nullopt;
}

}  // namespace saddle
