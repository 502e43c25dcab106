#include "core/submodular/inc_fix.h"

#include <algorithm>
#include <numeric>

#include "core/base/abort.h"
#include "core/base/sorter.h"
#include "core/submodular/objectives.h"

namespace saddle {

void IncFix(const SeparableConvex& h, const LineSearch& search, double rank,
            Out x) {
  enum State : char { kWaiting, kRising, kFixed };
  const int n = Size(x);
  Vector entry(n);
  for (int e = 0; e < n; ++e) entry[e] = h.SlopeAtZero(e);
  Sorter sorter;
  const std::span<const int> by_entry = sorter.Ascending(entry);
  Constraint whole{std::vector<int>(n), rank};
  std::iota(whole.elements.begin(), whole.elements.end(), 0);

  std::vector<State> state(n, kWaiting);
  std::vector<int> rising;
  std::vector<int> inside;
  Vector trial(n);
  // move_to() sets the rising elements of `trial` to their amounts at `slope`.
  // tighten() returns the slope at which they make `constraint` tight.
  const auto move_to = [&](double slope) {
    for (const int e : rising)
      trial[e] = std::max(x[e], AmountOrZero(h, e, slope));
  };
  const auto tighten = [&](const Constraint& constraint) {
    double room = constraint.capacity;
    inside.clear();
    for (const int e : constraint.elements) {
      if (state[e] == kRising) {
        inside.push_back(e);
      } else {
        room -= x[e];
      }
    }
    return h.Spread(inside, std::max(room, 0.0), trial);
  };

  std::fill(x.begin(), x.end(), 0.0);
  double slope = -kInfinity;
  for (int next = 0;;) {
    CheckInterrupt();
    for (; next < n; ++next) {
      const int e = by_entry[next];
      if (state[e] == kFixed) continue;
      if (!rising.empty() && entry[e] > slope) break;
      slope = std::max(slope, entry[e]);
      state[e] = kRising;
      rising.push_back(e);
    }
    if (rising.empty()) return;

    std::optional<Constraint> tight = whole;
    slope = tighten(whole);
    if (next < n && entry[by_entry[next]] < slope) {
      slope = entry[by_entry[next]];
      tight.reset();
    }
    move_to(slope);
    while (std::optional<Constraint> blocking = search(x, trial)) {
      const double lower = tighten(*blocking);
      const bool progress = lower < slope;
      slope = std::min(slope, lower);
      move_to(slope);
      tight = std::move(blocking);
      if (!progress) break;
    }
    Copy(trial, x);
    if (!tight) continue;
    for (const int e : tight->elements) state[e] = kFixed;
    std::erase_if(rising, [&](int e) { return state[e] == kFixed; });
  }
}

}  // namespace saddle
