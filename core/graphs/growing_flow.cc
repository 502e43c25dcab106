#include "core/graphs/growing_flow.h"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace saddle {
namespace {

// A cost of 1 is 2^96 units, which leaves room for sums over 2^28 arcs.
constexpr double kUnits = 0x1p96;
// A potential is saved in three parts of this many bits, each exact in a
// double.
constexpr int kPartBits = 44;

// Sending along narrow links takes many more paths. A link is narrow if its
// room is under kWideShare of the median allowance, and a search goes up to
// kDetour hops out of its way for each halving below that. On road networks and
// grids this cut the number of paths more than tenfold.
constexpr double kWideShare = 0.25;
constexpr int kDetour = 100;

}  // namespace

GrowingFlow::GrowingFlow(const Routes& routes, std::span<const Tariff> tariffs)
    : routes_(routes),
      starts_(routes.arcs.num_vertices + 1),
      links_(2 * tariffs.size()),
      flow_(tariffs.size()),
      potentials_(routes.arcs.num_vertices) {
  for (const Tariff& tariff : tariffs) {
    bases_.push_back(static_cast<Cost>(tariff.base * kUnits));
    surcharges_.push_back(static_cast<Cost>(tariff.surcharge * kUnits));
    allowances_.push_back(surcharges_.back() > 0 ? tariff.allowance
                                                 : kInfinity);
  }
  for (int link = 0; link < Size(links_); ++link) ++starts_[TailOf(link)];
  std::partial_sum(starts_.begin(), starts_.end(), starts_.begin());
  for (int link = 0; link < Size(links_); ++link)
    links_[--starts_[TailOf(link)]] = {link, TailOf(link ^ 1)};
  Vector sorted = allowances_;
  const auto middle = sorted.begin() + std::ssize(sorted) / 2;
  std::ranges::nth_element(sorted, middle);
  wide_ = std::min(*middle, 1e300) * kWideShare;
  CountHops(routes.target, fronts_[0]);
  CountHops(routes.source, fronts_[1]);
}

std::span<const GrowingFlow::Link> GrowingFlow::LinksAt(int v) const {
  return std::span(links_).subspan(starts_[v], starts_[v + 1] - starts_[v]);
}

int GrowingFlow::TailOf(int link) const {
  return (link % 2 == 0 ? routes_.arcs.tails : routes_.arcs.heads)[link / 2];
}

GrowingFlow::Cost GrowingFlow::CostOf(int link) const {
  const int a = link / 2;
  if (link % 2 == 0)
    return bases_[a] + (flow_[a] >= allowances_[a] ? surcharges_[a] : 0);
  return -bases_[a] - (flow_[a] > allowances_[a] ? surcharges_[a] : 0);
}

double GrowingFlow::RoomOf(int link) const {
  const double flow = flow_[link / 2];
  const double allowance = allowances_[link / 2];
  if (link % 2 == 0) return flow >= allowance ? kInfinity : allowance - flow;
  return flow > allowance ? flow - allowance : flow;
}

int GrowingFlow::DetourFor(int link) const {
  const double room = RoomOf(link);
  return room >= wide_ ? 0
                       : kDetour * (1 + std::ilogb(wide_) - std::ilogb(room));
}

void GrowingFlow::CountHops(int from, Front& front) {
  std::vector<int> hops(potentials_.size(), -1);
  std::vector<int> queue{from};
  hops[from] = 0;
  for (size_t i = 0; i < queue.size(); ++i) {
    meter_.Add(30);
    for (const Link link : LinksAt(queue[i])) {
      if (hops[link.to] >= 0) continue;
      hops[link.to] = hops[queue[i]] + 1;
      queue.push_back(link.to);
    }
  }
  front.labels.resize(hops.size());
  for (size_t v = 0; v < hops.size(); ++v) front.labels[v].hops = hops[v];
}

double GrowingFlow::price() const {
  return static_cast<double>(potentials_[routes_.target] -
                             potentials_[routes_.source]) /
         kUnits;
}

double GrowingFlow::SurchargeShare(int a) const {
  if (flow_[a] < allowances_[a]) return 0;
  const Cost rise =
      potentials_[routes_.arcs.heads[a]] - potentials_[routes_.arcs.tails[a]];
  return std::clamp(static_cast<double>(rise - bases_[a]) /
                        static_cast<double>(surcharges_[a]),
                    0.0, 1.0);
}

// Returns the distance within which the search from `side` has settled every
// vertex, or `limit` if that is less.
GrowingFlow::Cost GrowingFlow::Radius(int side, Cost limit) {
  Front& front = fronts_[side];
  while (!front.heap.empty() &&
         front.labels[front.heap[0].vertex].settled == search_) {
    std::pop_heap(front.heap.begin(), front.heap.end());
    front.heap.pop_back();
  }
  return front.heap.empty() ? limit : std::min(front.heap[0].distance, limit);
}

// Takes one step of Dijkstra's algorithm: settles the nearest waiting vertex,
// and updates `meeting` if that gives a shorter path. The search from the
// target follows links backward.
void GrowingFlow::Settle(int side, Meeting& meeting) {
  Front& front = fronts_[side];
  const int v = front.heap[0].vertex;
  front.labels[v].settled = search_;
  front.settled.push_back(v);
  meter_.Add(150);
  for (const Link link : LinksAt(v)) {
    const int number = link.number ^ side;
    Label& label = front.labels[link.to];
    if (label.settled == search_ || (number % 2 == 1 && flow_[number / 2] == 0))
      continue;
    const Cost rise = potentials_[link.to] - potentials_[v];
    const Cost distance =
        front.labels[v].distance + CostOf(number) - (side == 0 ? rise : -rise);
    const bool known = label.reached == search_;
    if (known && label.distance < distance) continue;
    const int detour = DetourFor(number);
    if (known && label.distance == distance && label.detour <= detour) continue;
    label.distance = distance;
    label.detour = detour;
    label.by = number;
    label.reached = search_;
    front.heap.push_back({distance, label.hops + detour, link.to});
    std::push_heap(front.heap.begin(), front.heap.end());
    const Label& other = fronts_[1 - side].labels[link.to];
    if (other.reached == search_ && distance + other.distance < meeting.length)
      meeting = {distance + other.distance, link.to};
  }
}

bool GrowingFlow::Augment(double limit) {
  constexpr double kAnyPath = 0x1p28;
  ++search_;
  const std::array ends{routes_.source, routes_.target};
  Meeting meeting{static_cast<Cost>(std::min(limit, kAnyPath) * kUnits) -
                  (potentials_[ends[1]] - potentials_[ends[0]])};
  if (meeting.length <= 0) return false;
  for (const int side : {0, 1}) {
    Front& front = fronts_[side];
    Label& label = front.labels[ends[side]];
    label = {.reached = search_, .hops = label.hops};
    front.heap.assign(1, {0, label.hops, ends[side]});
    front.settled.clear();
  }
  for (int side = 0;; side = 1 - side) {
    if (Radius(0, meeting.length) + Radius(1, meeting.length) >= meeting.length)
      break;
    Settle(side, meeting);
  }
  // The two radii add up to the rise in price. Vertices beyond both keep their
  // potentials.
  const Cost near = Radius(0, meeting.length);
  for (const int side : {0, 1}) {
    const Cost radius = side == 0 ? near : meeting.length - near;
    for (const int v : fronts_[side].settled) {
      const Cost depth = radius - fronts_[side].labels[v].distance;
      if (depth > 0) potentials_[v] += side == 0 ? -depth : depth;
    }
  }
  return meeting.vertex >= 0 && Send(meeting.vertex);
}

bool GrowingFlow::Send(int meeting) {
  // The two halves may share vertices, through a cycle of no cost. The path
  // then changes over at the shared vertex that is nearest to the source.
  std::vector<int> path;
  const int on_path = -search_;
  const auto step = [&](int side, int v) {
    return TailOf(fronts_[side].labels[v].by ^ side);
  };
  for (int v = meeting;; v = step(1, v)) {
    fronts_[1].labels[v].settled = on_path;
    if (v == routes_.target) break;
  }
  for (int v = meeting; v != routes_.source;) {
    v = step(0, v);
    if (fronts_[1].labels[v].settled == on_path) meeting = v;
  }
  for (int v = meeting; v != routes_.source; v = step(0, v))
    path.push_back(fronts_[0].labels[v].by);
  for (int v = meeting; v != routes_.target; v = step(1, v))
    path.push_back(fronts_[1].labels[v].by);

  double amount = kInfinity;
  for (const int link : path) amount = std::min(amount, RoomOf(link));
  if (amount == kInfinity) {
    endless_.assign(flow_.size(), 0);
    for (const int link : path) endless_[link / 2] = 1;
    return false;
  }
  for (const int link : path) Push(link, amount);
  total_ += amount;
  return true;
}

// The search walks along arcs whose flow can rise or fall without a change in
// its unit cost, and pushes flow around each cycle that it closes. An arc that
// leads to a dead end is on no such cycle, and is not tried again.
void GrowingFlow::Simplify() {
  std::vector<bool> open(flow_.size());
  const auto can_change = [&](int a) {
    return flow_[a] > 0 && flow_[a] != allowances_[a];
  };
  for (int a = 0; a < Size(flow_); ++a) open[a] = can_change(a);
  std::vector<int> place(potentials_.size(), -1);
  std::vector<int> walk;
  for (int first = 0; first < Size(flow_); ++first) {
    for (int at = routes_.arcs.tails[first]; open[first] || !walk.empty();) {
      meter_.Add(20);
      int keep = place[at];
      const auto onward = std::ranges::find_if(LinksAt(at), [&](Link link) {
        return open[link.number / 2] &&
               (walk.empty() || link.number != (walk.back() ^ 1));
      });
      if (keep >= 0) {
        const std::span<int> cycle = std::span(walk).subspan(keep);
        PushAround(cycle);
        for (const int link : cycle) open[link / 2] = can_change(link / 2);
      } else if (onward != LinksAt(at).end()) {
        place[at] = Size(walk);
        walk.push_back(onward->number);
        at = onward->to;
        continue;
      } else {
        open[walk.back() / 2] = false;
        keep = Size(walk) - 1;
      }
      for (; Size(walk) > keep; walk.pop_back()) {
        at = TailOf(walk.back());
        place[at] = -1;
      }
    }
  }
}

void GrowingFlow::PushAround(std::span<const int> cycle) {
  const auto narrowest = [&](int turn) {
    return std::ranges::min(cycle, {},
                            [&](int link) { return RoomOf(link ^ turn); }) ^
           turn;
  };
  // Go the way that empties an arc, if one does.
  const int blocking = narrowest(0);
  const bool empties =
      blocking % 2 == 1 && RoomOf(blocking) == flow_[blocking / 2];
  const int turn = empties || RoomOf(narrowest(1)) == kInfinity ? 0 : 1;
  const double amount = RoomOf(narrowest(turn));
  for (const int link : cycle) Push(link ^ turn, amount);
}

void GrowingFlow::Push(int link, double amount) {
  double& flow = flow_[link / 2];
  const double allowance = allowances_[link / 2];
  // A link that fills up lands exactly on the point where its cost changes.
  if (RoomOf(link) <= amount * (1 + 1e-14)) {
    flow = link % 2 == 0 || flow > allowance ? allowance : 0;
  } else {
    flow += link % 2 == 0 ? amount : -amount;
  }
}

Vector GrowingFlow::State() const {
  constexpr Cost kMask = (Cost{1} << kPartBits) - 1;
  Vector state = flow_;
  state.push_back(total_);
  for (const Cost potential : potentials_) {
    state.insert(state.end(),
                 {static_cast<double>(potential >> 2 * kPartBits),
                  static_cast<double>(potential >> kPartBits & kMask),
                  static_cast<double>(potential & kMask)});
  }
  return state;
}

bool GrowingFlow::SetState(In state) {
  if (state.size() != flow_.size() + 1 + 3 * potentials_.size()) return false;
  Copy(state.first(flow_.size()), flow_);
  total_ = state[flow_.size()];
  const double* part = &state[flow_.size() + 1];
  for (Cost& potential : potentials_) {
    potential = 0;
    for (int i = 0; i < 3; ++i)
      potential =
          potential * (Cost{1} << kPartBits) + static_cast<Cost>(*part++);
  }
  return true;
}

}  // namespace saddle
