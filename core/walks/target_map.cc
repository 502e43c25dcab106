#include "core/walks/target_map.h"

#include <queue>
#include <tuple>
#include <utility>

#include "core/base/abort.h"

namespace saddle {
namespace {

// Finding all distances takes the cube of the number of targets, so it is done
// for at most this many.
constexpr int kMostWithDistances = 100;

template <class Entry>
using LeastFirst =
    std::priority_queue<Entry, std::vector<Entry>, std::greater<>>;

}  // namespace

TargetMap::TargetMap(const WalkRules& rules, const std::vector<bool>& wanted)
    : rules_(rules),
      from_base_(WaysFromBases(false)),
      to_base_(WaysFromBases(true)),
      target_at_(rules.vertices, -1) {
  for (int v = 0; v < rules.vertices; ++v) {
    if (!wanted[v] || from_base_.steps[v] + to_base_.steps[v] >= rules.steps)
      continue;
    target_at_[v] = size();
    vertices_.push_back(v);
  }
  Ways scratch{std::vector(rules.vertices, rules.steps),
               std::vector(rules.vertices, -1)};
  for (const int v : vertices_) hops_.push_back(HopsFrom(v, scratch));
  if (size() <= kMostWithDistances) FindDistances();
}

// Returns the shortest paths from the bases or, if `backwards`, to them. A
// vertex that cannot be reached within the walk gets the distance rules.steps.
TargetMap::Ways TargetMap::WaysFromBases(bool backwards) const {
  const int n = rules_.vertices;
  Ways ways{std::vector(n, rules_.steps), std::vector(n, -1)};
  LeastFirst<std::pair<int, int>> waiting;
  for (int v = 0; v < n; ++v) {
    if (rules_.is_base[v]) waiting.emplace(ways.steps[v] = 0, v);
  }
  if (Size(waiting) == n) return ways;
  std::vector<std::vector<WalkRules::Move>> reversed(backwards ? n : 0);
  for (int v = 0; backwards && v < n; ++v) {
    for (const auto [to, steps] : rules_.moves[v])
      reversed[to].push_back({v, steps});
  }
  for (WorkMeter meter; !waiting.empty();) {
    const auto [at, v] = waiting.top();
    waiting.pop();
    if (at > ways.steps[v]) continue;
    for (const auto [to, steps] : (backwards ? reversed : rules_.moves)[v]) {
      meter.Add(30);
      if (at + steps >= ways.steps[to]) continue;
      waiting.emplace(ways.steps[to] = at + steps, to);
      ways.before[to] = v;
    }
  }
  return ways;
}

// Returns the hops from the vertex `source`, by Dijkstra's algorithm. A way is
// clear if it has passed no other target, and the search ends once no clear way
// is waiting. Among equally quick ways, one that has passed a target wins.
std::vector<TargetMap::Hop> TargetMap::HopsFrom(int source,
                                                Ways& scratch) const {
  std::vector<Hop> hops;
  std::vector<int> reached;
  // An entry has a way's steps, whether it is clear, its last vertex, and the
  // vertex before that.
  LeastFirst<std::tuple<int, bool, int, int>> waiting;
  waiting.emplace(0, true, source, -1);
  WorkMeter meter;
  for (int clear_ways = 1; clear_ways > 0;) {
    const auto [at, clear, v, before] = waiting.top();
    waiting.pop();
    clear_ways -= clear ? 1 : 0;
    if (scratch.steps[v] <= at) continue;
    scratch.steps[v] = at;
    scratch.before[v] = before;
    reached.push_back(v);
    const bool arrives = v != source && target_at_[v] >= 0;
    if (arrives && clear) {
      Hop& hop = hops.emplace_back(Hop{target_at_[v], at});
      for (int u = before; u != source; u = scratch.before[u])
        hop.between.insert(hop.between.begin(), {scratch.steps[u], u});
    }
    for (const auto [to, steps] : rules_.moves[v]) {
      meter.Add(40);
      if (at + steps >= scratch.steps[to]) continue;
      waiting.emplace(at + steps, clear && !arrives, to, v);
      clear_ways += clear && !arrives ? 1 : 0;
    }
  }
  CountWork(100.0 * Size(reached));
  for (const int v : reached) scratch.steps[v] = rules_.steps;
  return hops;
}

void TargetMap::FindDistances() {
  const int n = size();
  distances_.assign(size_t{1} * n * n, rules_.steps);
  for (int from = 0; from < n; ++from) {
    distances_[from * n + from] = 1;
    for (const Hop& hop : hops_[from])
      distances_[from * n + hop.to] = hop.steps;
  }
  for (int via = 0; via < n; ++via) {
    for (int from = 0; from < n; ++from) {
      for (int to = 0; to < n; ++to)
        distances_[from * n + to] =
            std::min(distances_[from * n + to],
                     distances_[from * n + via] + distances_[via * n + to]);
    }
  }
  CountWork(1.0 * n * n * n);
}

Walk TargetMap::Realise(const Walk& visits) const {
  Walk walk;
  if (visits.empty()) {
    const auto base = std::ranges::find(rules_.is_base, true);
    walk.push_back({0, static_cast<int>(base - rules_.is_base.begin())});
  }
  for (int v = visits.empty() ? -1 : vertex(visits[0].vertex); v >= 0;
       v = from_base_.before[v])
    walk.insert(walk.begin(), {from_base_.steps[v], v});
  for (int k = 1; k < Size(visits); ++k) {
    const auto [start, from] = visits[k - 1];
    const auto hop = std::ranges::find(hops_[from], visits[k].vertex, &Hop::to);
    for (const auto [step, v] :
         hop != hops_[from].end() ? hop->between : Walk())
      walk.push_back({start + step, v});
    walk.push_back({visits[k].step, vertex(visits[k].vertex)});
  }
  const int home = walk.back().step + to_base_.steps[walk.back().vertex];
  for (int v = to_base_.before[walk.back().vertex]; v >= 0;
       v = to_base_.before[v])
    walk.push_back({home - to_base_.steps[v], v});
  while (walk.back().step + 1 < rules_.steps)
    walk.push_back({walk.back().step + 1, walk.back().vertex});
  return walk;
}

}  // namespace saddle
