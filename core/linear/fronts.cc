// In a game's LP, the weak vertices are the sets' constraints. Without them the
// graph usually falls into small clusters: a single arc, or one item's dense
// block of both players' variables. Each cluster is one front, and goes first.
// That leaves a far smaller graph for minimum degree to order.
#include "core/linear/fronts.h"

#include <algorithm>
#include <iterator>
#include <utility>

#include "core/base/abort.h"
#include "core/graphs/arcs.h"
#include "core/graphs/disjoint_sets.h"
#include "core/linear/front_schedule.h"

namespace saddle {
namespace {

// A cluster is worth a front if its pivots and neighbours, squared, are at most
// this many times its own entries.
constexpr double kMostPadding = 24;
// Ordering this many edges takes up to about a second.
constexpr size_t kMaxOrdered = 1'200'000;
// Keeping the weak vertices last is more accurate. That order is given up only
// if it costs over this many multiplications for each edge, and an
// unconstrained order costs less.
constexpr double kCheapOrder = 300;

// Clearing, filling and adding in an entry of a front's update takes about as
// long as this many multiplications by BLAS.
constexpr double kEntryCost = 60;

// Merges a group's pivots into its parent wherever multiplying the extra zeros
// costs less than passing its update on. Returns the new position for each old
// one. The new positions begin at `first`.
std::vector<int> Amalgamate(std::vector<PivotGroup>& groups, int first) {
  std::vector<int> group_of;
  for (int g = 0; g < Size(groups); ++g)
    group_of.insert(group_of.end(), groups[g].pivots, g);
  std::vector<int> host(groups.size());
  for (int g = 0; g < Size(groups); ++g) {
    host[g] = g;
    if (groups[g].below.empty()) continue;
    const int parent = group_of[groups[g].below[0]];
    const double own = Size(groups[g].below);
    const double shared = groups[parent].pivots + Size(groups[parent].below);
    if (groups[g].pivots * (shared * shared - own * own) >
        kEntryCost * own * own)
      continue;
    host[g] = parent;
    groups[parent].pivots += std::exchange(groups[g].pivots, 0);
  }
  for (int g = Size(groups) - 1; g >= 0; --g) host[g] = host[host[g]];
  std::vector<int> next;
  for (PivotGroup& group : groups) {
    next.push_back(group.first = first);
    first += group.pivots;
  }
  std::vector<int> moved;
  moved.reserve(group_of.size());
  for (const int g : group_of) moved.push_back(next[host[g]]++);
  std::erase_if(groups,
                [](const PivotGroup& group) { return group.pivots == 0; });
  for (PivotGroup& group : groups) {
    for (int& position : group.below) position = moved[position];
    std::ranges::sort(group.below);
  }
  return moved;
}

class Analysis {
 public:
  Analysis(const SparseRows& columns, std::span<const int> weak)
      : columns_(columns),
        rows_(columns.Transposed()),
        weak_(weak),
        seen_(weak.size(), -1) {
    tree_.position.assign(weak.size(), -1);
  }

  std::optional<FrontTree> Run(double max_entries) {
    TakeClusters();
    std::vector<int> rest;
    std::vector<int> number(weak_.size(), -1);
    std::vector<int> late;
    for (int v = 0; v < Size(weak_); ++v) {
      if (tree_.position[v] >= 0) continue;
      number[v] = Size(rest);
      rest.push_back(v);
      late.push_back(weak_[v]);
    }
    const std::vector<Edge> edges = EdgesAmong(rest, number);
    if (edges.size() > kMaxOrdered) return std::nullopt;
    const Ordering order = Order(edges, late);
    if (order.entries > max_entries) return std::nullopt;

    std::vector<PivotGroup> groups = GroupPivots(order, edges);
    const std::vector<int> moved = Amalgamate(groups, Size(weak_) - Size(rest));
    for (int i = 0; i < Size(rest); ++i)
      tree_.position[rest[i]] = moved[order.position[i]];
    for (PivotGroup& leaf : tree_.fronts) {
      for (int& v : leaf.below) v = tree_.position[v];
      std::ranges::sort(leaf.below);
    }
    std::ranges::move(groups, std::back_inserter(tree_.fronts));
    for (const PivotGroup& front : tree_.fronts) {
      const double p = front.pivots;
      const double b = Size(front.below);
      tree_.entries += p * (p + b);
      tree_.work += FrontWork(p, p, b);
    }
    if (tree_.entries > max_entries) return std::nullopt;
    return std::move(tree_);
  }

 private:
  template <class Visit>
  void ForEachNeighbour(int v, Visit visit) {
    const int n = columns_.rows();
    const auto entries = v < n ? columns_[v] : rows_[v - n];
    meter_.Add(10 + 3 * entries.size());
    for (const auto [other, value] : entries) visit(v < n ? n + other : other);
  }

  // Makes a leaf front of each cluster that is worth one. Each front's `below`
  // is left holding vertex numbers, since those vertices have no positions yet.
  void TakeClusters() {
    DisjointSets together;
    together.Reset(Size(weak_));
    for (int v = 0; v < columns_.rows(); ++v) {
      if (weak_[v] == 0)
        ForEachNeighbour(v, [&](int w) {
          if (weak_[w] == 0) together.Join(v, w);
        });
    }
    std::vector<int> cluster_of(weak_.size());
    for (int v = 0; v < Size(weak_); ++v) cluster_of[v] = together.Find(v);
    const Buckets clusters(Size(weak_), cluster_of);
    int placed = 0;
    for (int name = 0; name < Size(weak_); ++name) {
      if (clusters[name].empty() || weak_[name] != 0) continue;
      PivotGroup front{.first = placed, .pivots = Size(clusters[name])};
      double entries = 1;
      for (const int v : clusters[name]) {
        ForEachNeighbour(v, [&](int w) {
          ++entries;
          if (weak_[w] != 0 && std::exchange(seen_[w], name) != name)
            front.below.push_back(w);
        });
      }
      const double height = front.pivots + Size(front.below);
      if (height * height > kMostPadding * entries) continue;
      for (const int v : clusters[name]) tree_.position[v] = placed++;
      tree_.fronts.push_back(std::move(front));
    }
    tree_.leaves = Size(tree_.fronts);
  }

  // Returns the edges among the vertices `rest` once the clusters are
  // eliminated, fill included. number[v] is the index of v in `rest`. It stops
  // early once there are over kMaxOrdered edges.
  std::vector<Edge> EdgesAmong(std::span<const int> rest,
                               std::span<const int> number) {
    std::vector<int> ends;
    std::vector<int> leaves;
    for (int leaf = 0; leaf < tree_.leaves; ++leaf) {
      for (const int v : tree_.fronts[leaf].below) {
        ends.push_back(number[v]);
        leaves.push_back(leaf);
      }
    }
    const Buckets touching(Size(rest), ends);
    std::ranges::fill(seen_, -1);
    std::vector<Edge> edges;
    for (int i = 0; i < Size(rest) && edges.size() <= kMaxOrdered; ++i) {
      const auto join = [&](int w) {
        if (number[w] > i && std::exchange(seen_[w], i) != i)
          edges.push_back({0, i, number[w]});
      };
      ForEachNeighbour(rest[i], join);
      for (const int end : touching[i]) {
        meter_.Add(2 * tree_.fronts[leaves[end]].below.size());
        for (const int w : tree_.fronts[leaves[end]].below) join(w);
      }
    }
    return edges;
  }

  static Ordering Order(std::span<const Edge> edges,
                        std::span<const int> late) {
    CheckInterrupt();
    if (std::ranges::count(late, 0) == 0)
      return OrderVertices(Size(late), edges);
    Ordering order = OrderVertices(Size(late), edges, late);
    if (order.multiplications <= kCheapOrder * Size(edges)) return order;
    CheckInterrupt();
    Ordering free = OrderVertices(Size(late), edges);
    return free.multiplications < order.multiplications ? free : order;
  }

  const SparseRows& columns_;
  SparseRows rows_;
  std::span<const int> weak_;
  std::vector<int> seen_;
  FrontTree tree_;
  WorkMeter meter_;
};

}  // namespace

std::optional<FrontTree> AnalyzeFronts(const SparseRows& columns,
                                       std::span<const int> weak,
                                       double max_entries) {
  return Analysis(columns, weak).Run(max_entries);
}

}  // namespace saddle
