// Amounts are moved by Goldberg and Tarjan's push-relabel method, in which many
// small amounts travel together. What gets stuck is left where it is, and the
// next problem on that region starts from there (as in Gallo, Grigoriadis and
// Tarjan, "A fast parametric maximum flow algorithm and applications").
#include "core/submodular/region_flow.h"

#include <algorithm>
#include <array>
#include <climits>
#include <cmath>
#include <numeric>
#include <utility>

namespace saddle {
namespace {

// The height of a vertex from which no flow can be passed on.
constexpr int kNoWayOut = INT_MAX - 1;
constexpr int kNoRegion = -1;
// An excess under this share of the region's largest amount is rounding, and so
// is a residual capacity under kNegligibleResidual of that.
constexpr double kNegligibleExcess = 2e-14;
constexpr double kNegligibleResidual = 1.0 / 16;
// The work of looking along one link.
constexpr size_t kLinkWork = 5;

}  // namespace

LinkedNetwork::LinkedNetwork(Network given)
    : network(std::move(given)),
      starts(network.arcs.num_vertices + 1),
      links(2 * network.capacities.size()),
      capacities(links.size()) {
  const Arcs& arcs = network.arcs;
  for (int a = 0; a < arcs.size(); ++a) {
    ++starts[arcs.tails[a]];
    ++starts[arcs.heads[a]];
  }
  std::partial_sum(starts.begin(), starts.end(), starts.begin());
  for (int a = arcs.size() - 1; a >= 0; --a) {
    const int forward = --starts[arcs.tails[a]];
    const int backward = --starts[arcs.heads[a]];
    links[forward] = {arcs.heads[a], backward};
    links[backward] = {arcs.tails[a], forward};
    capacities[forward] = network.capacities[a];
  }
}

RegionFlow::RegionFlow(const LinkedNetwork& network) : network_(network) {}

void RegionFlow::Greedy(std::span<const int> order, Out vertex) {
  residual_ = network_.capacities;
  vertices_.assign(network_.num_vertices(), {});
  for (const int e : order) {
    const int terminal = Network::Terminal(e);
    while (FindSource(terminal)) vertex[e] += Augment(terminal);
    // What the source cannot reach now, it never will.
    for (const int v : queue_) vertices_[v].region = kNoRegion;
  }
}

// Returns whether the residual graph has a path from the source to `terminal`.
// It searches breadth-first, backward from the terminal.
bool RegionFlow::FindSource(int terminal) {
  queue_.assign(1, terminal);
  vertices_[terminal].mark = ++mark_;
  for (size_t i = 0; i < queue_.size(); ++i) {
    const int first = network_.starts[queue_[i]];
    const int end = network_.starts[queue_[i] + 1];
    meter_.Add(kLinkWork * (end - first));
    for (int link = first; link < end; ++link) {
      const auto [v, inward] = network_.links[link];
      Vertex& vertex = vertices_[v];
      if (residual_[inward] <= 0 || vertex.mark == mark_ ||
          vertex.region == kNoRegion)
        continue;
      vertex.mark = mark_;
      vertex.link = inward;
      if (v == 0) return true;
      queue_.push_back(v);
    }
  }
  return false;
}

// Fills the path that FindSource() found, and returns the amount.
double RegionFlow::Augment(int terminal) {
  const auto onward = [&](int v) { return network_.links[vertices_[v].link]; };
  double amount = kInfinity;
  for (int v = 0; v != terminal; v = onward(v).head)
    amount = std::min(amount, residual_[vertices_[v].link]);
  for (int v = 0; v != terminal; v = onward(v).head) {
    residual_[vertices_[v].link] -= amount;
    residual_[onward(v).reverse] += amount;
  }
  return amount;
}

void RegionFlow::Start() {
  std::vector<int> order(network_.network.num_elements);
  std::iota(order.begin(), order.end(), 0);
  Vector base(order.size());
  Greedy(order, base);
  for (const int e : order) vertices_[Network::Terminal(e)].held = base[e];
  Reunite();
}

void RegionFlow::Reunite() {
  for (int v = 0; v < Size(vertices_); ++v) {
    vertices_[v].region = 0;
    vertices_[v].next = v + 1 < Size(vertices_) ? v + 1 : -1;
  }
}

double RegionFlow::Gather(int region, const Traits& traits,
                          std::vector<int>& elements) const {
  elements.clear();
  long double total = 0;
  for (int v = region; v >= 0; v = vertices_[v].next) {
    total += vertices_[v].held;
    if (network_.IsTerminal(v)) elements.push_back(v - 1);
  }
  const auto rank = static_cast<double>(total);
  return std::clamp(traits.zero_one ? std::round(rank) : rank, 0.0,
                    Size(elements) * traits.amounts.high);
}

bool RegionFlow::Approach(int region, In x) {
  members_.clear();
  double largest = 0;
  for (int v = region; v >= 0; v = vertices_[v].next) {
    Vertex& vertex = vertices_[v];
    members_.push_back(v);
    if (network_.IsTerminal(v)) vertex.wanted = x[v - 1];
    largest = std::max({largest, vertex.held, vertex.wanted});
  }
  tolerance_ = kNegligibleExcess * largest;

  // This is global relabelling: the heights are measured again whenever pushing
  // has cost as much as measuring does.
  for (bool moving = true; moving;) {
    int budget = MeasureHeights();
    size_t next = 0;
    while (next < active_.size() && budget >= 0)
      budget -= Discharge(active_[next++]);
    moving = next < active_.size();
  }

  MarkStuck();
  std::array<bool, 2> kinds{};
  for (const int v : members_) {
    if (network_.IsTerminal(v)) kinds[IsStuck(v) ? 1 : 0] = true;
  }
  return kinds[0] && kinds[1];
}

// Makes the heights exact, and lists the vertices whose excess has a way out,
// the highest first. Returns the number of links that it looked along.
int RegionFlow::MeasureHeights() {
  queue_.clear();
  active_.clear();
  int in_excess = 0;
  for (const int v : members_) {
    Vertex& vertex = vertices_[v];
    const bool lacks = vertex.excess() < -tolerance_;
    vertex.height = lacks ? 0 : kNoWayOut;
    vertex.link = network_.starts[v];
    if (lacks) queue_.push_back(v);
    if (vertex.excess() > tolerance_) ++in_excess;
  }
  int looked = Size(members_);
  for (size_t i = 0; i < queue_.size() && in_excess > 0; ++i) {
    const Vertex& from = vertices_[queue_[i]];
    const int end = network_.starts[queue_[i] + 1];
    looked += end - from.link;
    for (int link = from.link; link < end; ++link) {
      const auto [v, inward] = network_.links[link];
      Vertex& vertex = vertices_[v];
      if (vertex.region != from.region || vertex.height != kNoWayOut ||
          residual_[inward] <= kNegligibleResidual * tolerance_)
        continue;
      vertex.height = from.height + 1;
      queue_.push_back(v);
      if (vertex.excess() > tolerance_) active_.push_back(v);
    }
  }
  std::ranges::reverse(active_);
  meter_.Add(kLinkWork * looked);
  return looked;
}

// Pushes v's excess downhill, and raises v if some is left. Returns the number
// of links that it looked along.
int RegionFlow::Discharge(int v) {
  Vertex& from = vertices_[v];
  const int first = network_.starts[v];
  const int end = network_.starts[v + 1];
  const auto is_open = [&](int link) {
    return residual_[link] > kNegligibleResidual * tolerance_ &&
           vertices_[network_.links[link].head].region == from.region;
  };
  int looked = 1;
  for (; from.link < end; ++from.link, ++looked) {
    const auto [head, reverse] = network_.links[from.link];
    Vertex& to = vertices_[head];
    if (!is_open(from.link) || to.height >= from.height) continue;
    const double amount = std::min(from.excess(), residual_[from.link]);
    const bool was_active = to.excess() > tolerance_;
    residual_[from.link] -= amount;
    residual_[reverse] += amount;
    from.held -= amount;
    to.held += amount;
    if (!was_active && to.excess() > tolerance_) active_.push_back(head);
    if (from.excess() <= tolerance_) break;
  }
  if (from.link == end) {
    int lowest = kNoWayOut;
    for (int link = first; link < end; ++link) {
      if (is_open(link))
        lowest = std::min(lowest, vertices_[network_.links[link].head].height);
    }
    looked += end - first;
    from.link = first;
    from.height = lowest < Size(members_) ? lowest + 1 : kNoWayOut;
    if (from.height != kNoWayOut) active_.push_back(v);
  }
  meter_.Add(kLinkWork * looked);
  return looked;
}

void RegionFlow::MarkStuck() {
  ++mark_;
  queue_.clear();
  for (const int v : members_) {
    if (vertices_[v].excess() <= tolerance_) continue;
    vertices_[v].mark = mark_;
    queue_.push_back(v);
  }
  for (size_t i = 0; i < queue_.size(); ++i) {
    const int u = queue_[i];
    meter_.Add(kLinkWork * (network_.starts[u + 1] - network_.starts[u]));
    for (int link = network_.starts[u]; link < network_.starts[u + 1]; ++link) {
      const int v = network_.links[link].head;
      if (residual_[link] <= kNegligibleResidual * tolerance_ || IsStuck(v) ||
          vertices_[v].region != vertices_[u].region)
        continue;
      vertices_[v].mark = mark_;
      queue_.push_back(v);
    }
  }
}

std::span<const int> RegionFlow::Divide() {
  parts_.clear();
  for (const int v : members_) vertices_[v].region = kNoRegion;
  for (const int name : members_) {
    if (vertices_[name].region != kNoRegion) continue;
    parts_.push_back(name);
    vertices_[name].region = name;
    vertices_[name].next = -1;
    // The part's list is also the queue of the search that finds it.
    for (int u = name, last = name; u >= 0; u = vertices_[u].next) {
      const int end = network_.starts[u + 1];
      meter_.Add(kLinkWork * (end - network_.starts[u]));
      for (int link = network_.starts[u]; link < end; ++link) {
        const int v = network_.links[link].head;
        if (vertices_[v].region != kNoRegion || IsStuck(v) != IsStuck(name))
          continue;
        vertices_[v].region = name;
        vertices_[v].next = -1;
        vertices_[std::exchange(last, v)].next = v;
      }
    }
  }
  return parts_;
}

}  // namespace saddle
