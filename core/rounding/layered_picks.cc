// A draw is a random moment in a day, during which k posts are always staffed
// and each edge is staffed for its share of the day.
//
// With the chances as lengths, each edge covers a range of distances from the
// source. Edges whose ranges overlap form a layer, which a route crosses once.
// Each layer gets a shift of its own, in which it has all k posts. A layer that
// is too small for that shares a shift with the next. Within a shift the edges
// are staffed in order of distance.
#include "core/rounding/layered_picks.h"

#include <algorithm>
#include <set>
#include <utility>

#include "core/base/abort.h"
#include "core/base/sorter.h"

namespace saddle {
namespace {

// Ranges that overlap by less than this are taken as apart.
constexpr double kTouching = 1e-9;

// From `start` on, a post is at this edge.
struct Duty {
  double start;
  int edge;
};
using Day = std::vector<std::vector<Duty>>;  // By post.

// Edges in order of distance, with their largest and their total chance.
struct Shift {
  void Add(const Shift& more) {
    edges.insert(edges.end(), more.edges.begin(), more.edges.end());
    largest = std::max(largest, more.largest);
    total += more.total;
  }
  // Returns whether the shift's edges can keep k posts staffed. An edge can
  // have only one post at a time, so none may need more than 1/k of the total.
  bool CanFill(int k) const {
    return total > 0 && largest * k <= total * (1 + 1e-12);
  }

  std::vector<int> edges;
  double largest = 0;
  double total = 0;
};

// Groups the edges that have a chance into shifts, in order of distance from
// the source.
std::vector<Shift> Shifts(const Routes& routes, In point, int k) {
  Vector lengths;
  for (const int e : routes.edges) lengths.push_back(std::max(point[e], 0.0));
  const Vector distances =
      DistancesFrom(routes.arcs, routes.source, lengths.data());
  Vector starts(point.size(), kInfinity);
  for (int a = 0; a < routes.arcs.size(); ++a)
    starts[routes.edges[a]] =
        std::min(starts[routes.edges[a]], distances[routes.arcs.tails[a]]);

  std::vector<Shift> shifts(1);
  double layer_end = kInfinity;
  Sorter sorter;
  for (const int e : sorter.Ascending(starts)) {
    if (point[e] <= 0) continue;
    if (starts[e] >= layer_end - kTouching) {
      layer_end = kInfinity;
      if (shifts.back().CanFill(k)) shifts.emplace_back();
    }
    layer_end = std::min(layer_end, starts[e] + point[e]);
    shifts.back().Add({{e}, point[e], point[e]});
  }
  for (; shifts.size() > 1 && !shifts.back().CanFill(k); shifts.pop_back())
    shifts[shifts.size() - 2].Add(shifts.back());
  return shifts;
}

// Schedules one shift's edges on the posts. It staffs the first edges that
// still need time. When a waiting edge needs all the time that is left, it
// takes over the post of the last edge that can still afford to wait.
class ShiftPlanner {
 public:
  ShiftPlanner(const Shift& shift, In point, Interval hours, Day& day)
      : edges_(shift.edges),
        end_(hours.high),
        now_(hours.low),
        day_(day),
        posts_(edges_.size()) {
    for (int i = 0; i < Size(edges_); ++i)
      Wait(i, needs_.emplace_back(point[edges_[i]]));
  }

  void Run() {
    for (int post = 0; post < Size(day_) && !waiting_.empty(); ++post)
      Staff(*waiting_.begin(), post);
    WorkMeter meter;
    while (!waiting_.empty() && !finishing_.empty()) {
      meter.Add(300);
      const auto [finish, done] = *finishing_.begin();
      const auto [latest_start, urgent] = *deadlines_.begin();
      // If nothing more happens before the shift ends, any need that is left is
      // a rounding error.
      if (std::min(finish, latest_start) >= end_) return;
      if (finish <= latest_start) {
        now_ = finish;
        Release(done);
        Staff(*waiting_.begin(), posts_[done]);
      } else {
        now_ = std::max(now_, latest_start);
        const int last = *movable_.rbegin();
        Release(last);
        Staff(urgent, posts_[last]);
        Release(urgent);
        Wait(last, needs_[last] - now_);
      }
    }
  }

 private:
  void Wait(int i, double need) {
    needs_[i] = need;
    waiting_.insert(i);
    deadlines_.emplace(end_ - need, i);
  }

  void Staff(int i, int post) {
    waiting_.erase(i);
    deadlines_.erase({end_ - needs_[i], i});
    posts_[i] = post;
    needs_[i] += now_;
    finishing_.emplace(needs_[i], i);
    movable_.insert(i);
    day_[post].push_back({now_, edges_[i]});
  }

  // Forgets a staffed edge. It keeps its post until another takes that.
  void Release(int i) {
    finishing_.erase({needs_[i], i});
    movable_.erase(i);
  }

  const std::vector<int>& edges_;
  double end_;
  double now_;
  Day& day_;
  std::vector<int> posts_;
  // The time that a waiting edge still needs, or when a staffed one will
  // finish.
  Vector needs_;
  std::set<int> waiting_;
  std::set<std::pair<double, int>> deadlines_;
  std::set<int> movable_;
  std::set<std::pair<double, int>> finishing_;
};

std::vector<int> StaffedAt(const Day& day, double moment) {
  std::vector<int> edges;
  for (const std::vector<Duty>& duties : day)
    edges.push_back(
        (std::ranges::upper_bound(duties, moment, {}, &Duty::start) - 1)->edge);
  return edges;
}

// Returns the sets of edges that are staffed together, each with its share of
// the day, which ends at `end`.
Mixture PlansOf(const Day& day, double end) {
  std::set<double> changes;
  for (const std::vector<Duty>& duties : day) {
    for (const Duty& duty : duties) changes.insert(std::min(duty.start, end));
  }
  changes.insert(end);
  Mixture plans;
  for (double start = 0; const double change : changes) {
    if (change > start)
      plans.push_back({(change - start) / end, StaffedAt(day, start)});
    start = change;
  }
  return plans;
}

}  // namespace

Rounder NewLayeredRounder(const Routes& routes, In point, int k) {
  if (k < 2) return {};
  const auto day = std::make_shared<Day>(k);
  double end = 0;
  for (const Shift& shift : Shifts(routes, point, k)) {
    if (Size(shift.edges) < k) return {};
    const double start = std::exchange(end, end + shift.total / k);
    ShiftPlanner(shift, point, {start, end}, *day).Run();
  }
  Vector mean(point.size());
  for (const std::vector<Duty>& duties : *day) {
    for (size_t i = 0; i < duties.size(); ++i) {
      const double until = i + 1 < duties.size() ? duties[i + 1].start : end;
      mean[duties[i].edge] += (until - duties[i].start) / end;
    }
  }
  const auto draw = [day, end](Random& random, Out vertex) {
    std::ranges::fill(vertex, 0.0);
    for (const int e : StaffedAt(*day, end * random.Uniform())) vertex[e] = 1;
  };
  return {draw, std::move(mean), [day, end] { return PlansOf(*day, end); }};
}

}  // namespace saddle
