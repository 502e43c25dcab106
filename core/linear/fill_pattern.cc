#include "core/linear/fill_pattern.h"

#include <suitesparse/amd.h>
#include <suitesparse/camd.h>

#include <algorithm>
#include <array>
#include <new>
#include <numeric>

#include "core/base/abort.h"
#include "core/base/kernels.h"

namespace saddle {
namespace {

// A pivot with fewer later neighbours is faster alone, in scalar code.
constexpr int kMinSharedRows = 8;

// Lists each vertex's neighbours with higher numbers, sorted and distinct.
struct LaterNeighbours {
  LaterNeighbours(std::span<const int> number, std::span<const Edge> edges)
      : starts(number.size() + 1), items(edges.size()) {
    for (const Edge& e : edges) ++starts[std::min(number[e.u], number[e.v])];
    std::partial_sum(starts.begin(), starts.end(), starts.begin());
    for (const Edge& e : edges) {
      const auto [low, high] = std::minmax(number[e.u], number[e.v]);
      items[--starts[low]] = high;
    }
    auto kept = items.begin();
    for (size_t v = 0; v < number.size(); ++v) {
      const auto first = items.begin() + starts[v];
      const auto last = items.begin() + starts[v + 1];
      std::sort(first, last);
      starts[v] = static_cast<int>(kept - items.begin());
      kept = std::move(first, std::unique(first, last), kept);
    }
    starts.back() = static_cast<int>(kept - items.begin());
  }

  std::vector<int> starts;
  std::vector<int> items;
};

}  // namespace

// A pivot's later neighbours are its own, and those of the earlier pivots whose
// first later neighbour it is. It joins the previous pivot's group if that
// stores few zeros.
std::vector<PivotGroup> GroupPivots(const Ordering& ordering,
                                    std::span<const Edge> edges) {
  const LaterNeighbours graph(ordering.position, edges);
  const int n = Size(graph.starts) - 1;
  std::vector<PivotGroup> groups;
  std::vector<int> first_child(n, -1);
  std::vector<int> sibling(n, -1);
  std::vector<int> seen(n, -1);
  std::vector<int> rows;
  WorkMeter meter;
  for (int k = 0; k < n; ++k) {
    rows.clear();
    seen[k] = k;
    const auto add = [&](int i) {
      if (std::exchange(seen[i], k) != k) rows.push_back(i);
    };
    for (int at = graph.starts[k]; at < graph.starts[k + 1]; ++at)
      add(graph.items[at]);
    for (int child = first_child[k]; child >= 0; child = sibling[child]) {
      for (const int i : groups[child].below) add(i);
    }
    meter.Add(10 * rows.size());
    bool joins = false;
    if (k > 0 && first_child[k] == Size(groups) - 1) {
      PivotGroup& last = groups.back();
      const double zeros =
          last.zeros + 1.0 * last.pivots * (Size(rows) + 1 - Size(last.below));
      joins = last.pivots + Size(last.below) > kMinSharedRows &&
              zeros <= 0.1 * (last.pivots + 1) * Size(rows) + last.zeros / 2;
      joins = joins || (last.pivots > 1 && zeros == last.zeros);
      if (joins) {
        last.zeros = zeros;
        ++last.pivots;
      }
    }
    if (!joins) groups.push_back({.first = k});
    groups.back().below = rows;
    if (rows.empty()) continue;
    const int parent = *std::min_element(rows.begin(), rows.end());
    sibling[Size(groups) - 1] =
        std::exchange(first_child[parent], Size(groups) - 1);
  }
  for (PivotGroup& group : groups)
    std::sort(group.below.begin(), group.below.end());
  return groups;
}

Ordering OrderVertices(int num_vertices, std::span<const Edge> edges,
                       std::span<const int> late) {
  Ordering ordering{.position = std::vector<int>(num_vertices)};
  if (edges.empty()) return ordering;
  std::iota(ordering.position.begin(), ordering.position.end(), 0);
  const LaterNeighbours graph(ordering.position, edges);
  std::vector<int> order(num_vertices);
  std::array<double, AMD_INFO> info{};
  static_assert(AMD_INFO == CAMD_INFO && AMD_LNZ == CAMD_LNZ &&
                AMD_NMULTSUBS_LDL == CAMD_NMULTSUBS_LDL);
  const int code =
      late.empty()
          ? amd_order(num_vertices, graph.starts.data(), graph.items.data(),
                      order.data(), nullptr, info.data())
          : camd_order(num_vertices, graph.starts.data(), graph.items.data(),
                       order.data(), nullptr, info.data(), late.data());
  if (code < AMD_OK) throw std::bad_alloc();
  for (int k = 0; k < num_vertices; ++k) ordering.position[order[k]] = k;
  ordering.entries = info[AMD_LNZ];
  ordering.multiplications = info[AMD_NMULTSUBS_LDL];
  return ordering;
}

std::optional<FillPattern> AnalyzeFill(const Ordering& ordering,
                                       std::span<const Edge> edges,
                                       double max_pairs) {
  const std::vector<PivotGroup> groups = GroupPivots(ordering, edges);
  FillPattern pattern;
  std::vector<int> group_of(ordering.position.size());
  double pairs = 0;
  for (const PivotGroup& group : groups) {
    const int below = Size(group.below);
    std::fill_n(&group_of[group.first], group.pivots, Size(pattern.supernodes));
    pattern.supernodes.push_back(
        {group.pivots, below, pattern.num_slots, static_cast<int>(pairs)});
    pattern.num_slots += group.pivots * (group.pivots + below);
    pattern.neighbours.insert(pattern.neighbours.end(), group.below.begin(),
                              group.below.end());
    pattern.largest_front =
        std::max(pattern.largest_front, group.pivots + below);
    pairs += below * (below - 1.0) / 2;
    if (pairs > max_pairs) return std::nullopt;
  }

  const auto column_start = [&](int k) {
    const Supernode& node = pattern.supernodes[group_of[k]];
    return node.offset +
           (k - groups[group_of[k]].first) * (node.pivots + node.below);
  };
  const auto row_in = [](const PivotGroup& group, int i) {
    if (i < group.first + group.pivots) return i - group.first;
    return group.pivots +
           static_cast<int>(
               std::lower_bound(group.below.begin(), group.below.end(), i) -
               group.below.begin());
  };
  for (const Edge& e : edges) {
    const auto [k, i] =
        std::minmax(ordering.position[e.u], ordering.position[e.v]);
    pattern.edge_slots.push_back(column_start(k) +
                                 row_in(groups[group_of[k]], i));
  }
  pattern.pairs.reserve(static_cast<size_t>(pairs));
  std::vector<int> rows(pattern.largest_front);
  WorkMeter meter;
  for (const PivotGroup& group : groups) {
    const std::vector<int>& below = group.below;
    meter.Add(below.size() * below.size());
    for (int j = 0; j < Size(below); ++j) {
      const int target = group_of[below[j]];
      if (j == 0 || target != group_of[below[j - 1]]) {
        for (int i = j + 1; i < Size(below); ++i)
          rows[i] = row_in(groups[target], below[i]);
      }
      const int start = column_start(below[j]);
      for (int i = j + 1; i < Size(below); ++i)
        pattern.pairs.push_back(start + rows[i]);
    }
  }
  return pattern;
}

}  // namespace saddle
