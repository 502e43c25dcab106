// The cuts are among those of a cut tree, which takes a maximum flow for each
// vertex. But no light cut parts two vertices that a flow of `limit` joins, and
// such a flow is nearly always found close by. So those are merged first.
#include "core/graphs/odd_cuts.h"

#include <algorithm>
#include <utility>

#include "core/base/abort.h"
#include "core/graphs/arcs.h"
#include "core/graphs/disjoint_sets.h"

namespace saddle {
namespace {

// A try at merging a vertex may look at this many arcs. On planar meshes that
// is enough for nearly all that can be merged.
constexpr int kMergeEffort = 4000;

class Merger {
 public:
  // Arc 2k goes along edge k, and arc 2k + 1 goes back.
  Merger(Arcs arcs, Vector capacities)
      : arcs_(std::move(arcs)),
        out_(arcs_.num_vertices, arcs_.tails),
        capacities_(std::move(capacities)),
        room_(capacities_),
        entered_by_(arcs_.num_vertices, -1) {
    classes_.Reset(arcs_.num_vertices);
  }

  // Returns classes of vertices that no cut lighter than `limit` separates. It
  // visits the vertices breadth-first, so that each new one has a large class
  // nearby to send flow to.
  DisjointSets Run(double limit) {
    std::vector<bool> seen(arcs_.num_vertices);
    std::vector<int> order;
    for (int root = 0, next = 0; root < arcs_.num_vertices; ++root) {
      if (!seen[root]) order.push_back(root);
      for (seen[root] = true; next < Size(order); ++next) {
        const int v = order[next];
        std::vector<int> tried;
        for (const int a : out_[v]) {
          const int other = arcs_.heads[a];
          if (!seen[other]) order.push_back(other);
          seen[other] = true;
          const int target = classes_.Find(other);
          if (target == classes_.Find(v) ||
              std::ranges::count(tried, target) > 0)
            continue;
          tried.push_back(target);
          if (CanSend(other, classes_.Find(v), limit)) classes_.Join(v, other);
        }
      }
    }
    return std::move(classes_);
  }

 private:
  // Returns whether `amount` can flow from `source` to the vertices of
  // `target_class`, by shortest augmenting paths. It also returns false if it
  // uses up kMergeEffort first.
  bool CanSend(int source, int target_class, double amount) {
    int effort = 0;
    while (amount > 0) {
      const int end = FindPath(source, target_class, effort);
      double sent = end < 0 ? 0 : amount;
      for (int v = end; end >= 0 && v != source;
           v = arcs_.tails[entered_by_[v]])
        sent = std::min(sent, room_[entered_by_[v]]);
      for (int v = end; end >= 0 && v != source;
           v = arcs_.tails[entered_by_[v]]) {
        room_[entered_by_[v]] -= sent;
        room_[entered_by_[v] ^ 1] += sent;
        changed_.push_back(entered_by_[v]);
      }
      for (const int v : queue_) entered_by_[v] = -1;
      if (end < 0) break;
      amount -= sent;
    }
    for (const int a : changed_) room_[a] = room_[a ^ 1] = capacities_[a];
    changed_.clear();
    meter_.Add(size_t{6} * effort + 50);
    return amount <= 0;
  }

  // Searches breadth-first from `source` along arcs with room, and adds the
  // arcs that it looks at to `effort`. Returns the first vertex of
  // `target_class` that it reaches, or -1.
  int FindPath(int source, int target_class, int& effort) {
    queue_.assign(1, source);
    for (size_t next = 0; next < queue_.size() && effort < kMergeEffort;
         ++next) {
      for (const int a : out_[queue_[next]]) {
        ++effort;
        const int v = arcs_.heads[a];
        if (room_[a] <= 0 || v == source || entered_by_[v] >= 0) continue;
        entered_by_[v] = a;
        queue_.push_back(v);
        if (classes_.Find(v) == target_class) return v;
      }
    }
    return -1;
  }

  Arcs arcs_;
  Buckets out_;
  Vector capacities_;
  Vector room_;
  DisjointSets classes_;
  std::vector<int> entered_by_;
  std::vector<int> queue_;
  std::vector<int> changed_;
  WorkMeter meter_;
};

// Merges vertices that no light cut separates. Writes each vertex's class,
// numbered from 0, to `class_of`, and returns the number of classes.
int MergeVertices(const Arcs& edges, In weights, double limit,
                  std::vector<int>& class_of) {
  Arcs arcs{edges.num_vertices};
  Vector capacities;
  for (int e = 0; e < edges.size(); ++e) {
    if (weights[e] <= 0 || edges.tails[e] == edges.heads[e]) continue;
    arcs.Add(edges.tails[e], edges.heads[e]);
    arcs.Add(edges.heads[e], edges.tails[e]);
    capacities.insert(capacities.end(), 2, weights[e]);
  }
  DisjointSets classes =
      Merger(std::move(arcs), std::move(capacities)).Run(limit);
  int count = 0;
  class_of.assign(edges.num_vertices, -1);
  for (int v = 0; v < edges.num_vertices; ++v) {
    int& number = class_of[classes.Find(v)];
    if (number < 0) number = count++;
    class_of[v] = number;
  }
  return count;
}

}  // namespace

std::vector<std::vector<bool>> LightOddCuts(const Arcs& edges, In weights,
                                            double limit, int most) {
  std::vector<int> class_of;
  Arcs between{MergeVertices(edges, weights, limit, class_of)};
  Vector capacities;
  for (int e = 0; e < edges.size(); ++e) {
    const int tail = class_of[edges.tails[e]];
    const int head = class_of[edges.heads[e]];
    if (weights[e] <= 0 || tail == head) continue;
    between.Add(tail, head);
    capacities.push_back(weights[e]);
  }
  const CutTree tree = FindCutTree(between, capacities.data());

  // The root goes under a parent of its own, which comes first in the order.
  const int n = between.num_vertices;
  std::vector<int> parents = tree.parents;
  std::ranges::replace(parents, -1, n);
  const Buckets children(n + 1, parents);
  std::vector<int> order{n};
  for (size_t next = 0; next < order.size(); ++next) {
    const std::span<const int> below = children[order[next]];
    order.insert(order.end(), below.begin(), below.end());
  }
  std::vector<int> sizes(n + 1);
  for (const int c : class_of) ++sizes[c];
  std::vector<int> light;
  for (int k = n; k > 0; --k) {
    const int c = order[k];
    sizes[parents[c]] += sizes[c];
    if (sizes[c] % 2 == 1 && tree.weights[c] < limit) light.push_back(c);
  }
  std::ranges::stable_sort(light, {}, [&](int c) { return tree.weights[c]; });
  light.resize(std::min(Size(light), most));

  std::vector<std::vector<bool>> sides;
  for (const int top : light) {
    CountWork(5.0 * edges.num_vertices);
    std::vector<bool> is_below(n + 1);
    for (int k = 1; k <= n; ++k)
      is_below[order[k]] = order[k] == top || is_below[parents[order[k]]];
    std::vector<bool>& side = sides.emplace_back();
    for (const int c : class_of) side.push_back(is_below[c]);
  }
  return sides;
}

}  // namespace saddle
