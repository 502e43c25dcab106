// What a pure strategy of each family is, straight from its definition.
#include <algorithm>
#include <bit>
#include <functional>
#include <map>
#include <numeric>

#include "tests/support/brute_force.h"

namespace saddle::testing {
namespace {

using Mask = unsigned;
using Test = std::function<bool(Mask)>;

bool In(Mask mask, size_t e) { return (mask >> e & 1) != 0; }

Listed Subsets(size_t n, const Test& test) {
  Listed listed;
  for (Mask mask = 0; mask < 1U << n; ++mask) {
    if (!test(mask)) continue;
    Vector& vertex = listed.vertices.emplace_back(n);
    for (size_t e = 0; e < n; ++e) vertex[e] = In(mask, e) ? 1 : 0;
  }
  return listed;
}

// The largest of the subsets that pass.
Listed Bases(size_t n, const Test& independent) {
  int rank = 0;
  for (Mask mask = 0; mask < 1U << n; ++mask) {
    if (std::popcount(mask) > rank && independent(mask))
      rank = std::popcount(mask);
  }
  return Subsets(n, [&](Mask mask) {
    return std::popcount(mask) == rank && independent(mask);
  });
}

bool IsForest(const Graph& graph, Mask edges) {
  std::vector<int> colour(graph.num_vertices);
  std::iota(colour.begin(), colour.end(), 0);
  for (size_t e = 0; e < graph.tails.size(); ++e) {
    if (!In(edges, e)) continue;
    const int from = colour[graph.tails[e]];
    const int to = colour[graph.heads[e]];
    if (from == to) return false;
    std::replace(colour.begin(), colour.end(), from, to);
  }
  return true;
}

}  // namespace

Listed ListVertices(const std::string& family, const SetSpec& spec) {
  const Graph& graph = spec.graph;
  const size_t edges = graph.tails.size();
  const std::map<std::string, std::function<Listed()>> definitions = {
      {"simplex",
       [&] {
         return Subsets(spec.n, [](Mask m) { return std::popcount(m) == 1; });
       }},
      {"k_set",
       [&] {
         return Subsets(spec.n,
                        [&](Mask m) { return std::popcount(m) == spec.k; });
       }},
      {"spanning_tree",
       [&] {
         return Bases(edges, [&](Mask m) { return IsForest(graph, m); });
       }},
  };
  const auto found = definitions.find(family);
  return found == definitions.end() ? Listed() : found->second();
}

}  // namespace saddle::testing
