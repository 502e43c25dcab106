#include "core/graphs/arcs.h"

#include <numeric>
#include <utility>

#include "core/base/kernels.h"
#include "core/graphs/disjoint_sets.h"

namespace saddle {

Arcs BothWays(const Graph& graph) {
  Arcs arcs = AsListed(graph);
  for (int e = 0; !graph.directed && e < Size(graph.tails); ++e)
    arcs.Add(graph.heads[e], graph.tails[e]);
  return arcs;
}

Buckets::Buckets(int num_keys, std::span<const int> keys)
    : starts_(num_keys + 1), items_(keys.size()) {
  for (const int key : keys) ++starts_[key];
  std::partial_sum(starts_.begin(), starts_.end(), starts_.begin());
  for (int i = Size(keys) - 1; i >= 0; --i) items_[--starts_[keys[i]]] = i;
}

std::optional<Arcs> LeftToRight(const Graph& graph) {
  // v stands for "v is on the left", and n + v for "v is on the right".
  const int n = graph.num_vertices;
  Arcs arcs = AsListed(graph);
  DisjointSets same;
  same.Reset(2 * n);
  for (int e = 0; e < arcs.size(); ++e) {
    same.Join(arcs.tails[e], n + arcs.heads[e]);
    same.Join(n + arcs.tails[e], arcs.heads[e]);
  }
  for (int e = 0; e < arcs.size(); ++e) {
    const int left = same.Find(arcs.tails[e]);
    const int right = same.Find(n + arcs.tails[e]);
    if (left == right) return std::nullopt;
    if (left > right) std::swap(arcs.tails[e], arcs.heads[e]);
  }
  return arcs;
}

}  // namespace saddle
