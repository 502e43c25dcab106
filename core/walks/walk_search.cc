// Dynamic programming over the steps. A state is a guard at a target, with the
// attacks that it has foiled and could meet again. Of two walks with the same
// state, only the better goes on. For a short attack that is a flow over the
// last few places, and for a long one a search over the orders of the targets.
//
// Each step keeps as many states as the effort allows, the most promising
// first. A state's promise is an upper bound on the gain of any walk through
// it. So the best promise among the dropped states bounds what the search may
// have missed.
#include "core/walks/walk_search.h"

#include <algorithm>
#include <utility>

#include "absl/container/flat_hash_map.h"
#include "absl/container/flat_hash_set.h"
#include "core/base/abort.h"
#include "core/base/random.h"

namespace saddle {
namespace {

// The first pass keeps only this many states in each step. It finds a walk that
// prunes the second pass.
constexpr int kNarrow = 12;
// A search keeps at most this many states, which take about 100 MB.
constexpr double kMostStates = 8e5;
// The work of one move, besides a few units for each visit that it remembers.
constexpr double kMoveWork = 50;
// A state must promise this share more than the best walk so far.
constexpr double kTie = 1e-13;

// Prefix sums of the attacks' gains, from which Of() returns the total over a
// target's windows from `first` up to `end` in constant time. Each attack with
// a gain also has a random 64-bit tag, so that the sum of the tags tells sets
// of attacks apart.
class Gains {
 public:
  Gains(const WalkRules& rules, int targets, In gains)
      : stride_(rules.windows() + 1), sums_(size_t{1} * targets * stride_) {
    Random random(1);
    for (int k = 0; k < Size(gains); ++k) {
      const int at = k + k / rules.windows();
      sums_[at + 1] = {sums_[at].gain + gains[k],
                       sums_[at].tag + (gains[k] > 0 ? random.Bits() : 0)};
    }
    CountWork(10.0 * Size(gains));
  }

  struct Total {
    double gain = 0;
    uint64_t tag = 0;
  };
  Total Of(int target, int first, int end) const {
    if (first >= end) return {};
    const Total* sums = &sums_[size_t{1} * target * stride_];
    return {sums[end].gain - sums[first].gain, sums[end].tag - sums[first].tag};
  }

 private:
  int stride_;
  std::vector<Total> sums_;
};

// Two upper bounds on what a guard can still gain: Forgetful() and
// AllInReach().
class Outlook {
 public:
  Outlook(const WalkRules& rules, const TargetMap& map, const Gains& gains)
      : rules_(rules),
        map_(map),
        gains_(gains),
        ahead_(size_t{1} * rules.steps * map.size()) {
    WorkMeter meter;
    for (int step = rules.steps - 1; step >= 0; --step) {
      double anywhere = -1;
      for (int at = 0; at < map.size(); ++at) {
        if (step < map.earliest(at) || step > map.latest(at)) continue;
        Ahead& ahead = ahead_[step * map.size() + at];
        Fill({step, at}, ahead);
        if (map.has_distances() || anywhere < 0) anywhere = InReach({step, at});
        ahead.in_reach = anywhere;
        meter.Add(20 * map.hops(at).size() +
                  (map.has_distances() ? 4 * map.size() : 10));
      }
    }
  }

  // Returns the most that a guard could gain after the visit `now`, which
  // followed `before`, if an attack counted again at every visit that foils it.
  // Only a direct return to the target just left is not counted twice.
  double Forgetful(Visit now, Visit before) const {
    const Ahead& ahead = ahead_[now.step * map_.size() + now.vertex];
    if (ahead.next.vertex != before.vertex || before.vertex == now.vertex)
      return ahead.best;
    const double twice =
        gains_
            .Of(before.vertex, rules_.FirstWindow(ahead.next.step),
                rules_.EndWindow(before.step))
            .gain;
    return std::max(ahead.second, ahead.best - twice);
  }
  // Returns the total gain of the attacks that the guard could each still reach
  // after `now`.
  double AllInReach(Visit now) const {
    return ahead_[now.step * map_.size() + now.vertex].in_reach;
  }
  // Returns the first of `target`'s windows that the guard can reach after
  // `now`, or the number of windows if there is none.
  int FirstInReach(Visit now, int target) const {
    const int step = now.step + map_.distance(now.vertex, target);
    return step > map_.latest(target) ? rules_.windows()
                                      : rules_.FirstWindow(step);
  }

 private:
  struct Ahead {
    double best = 0;
    // The best gain among the moves that do not go to `next`'s target.
    double second = 0;
    Visit next{0, -2};
    double in_reach = 0;
  };

  void Fill(Visit now, Ahead& ahead) const {
    const auto consider = [&](Visit next, int first) {
      if (next.step > map_.latest(next.vertex)) return;
      const double gain =
          gains_.Of(next.vertex, first, rules_.EndWindow(next.step)).gain +
          Forgetful(next, now);
      ahead.second = std::max(ahead.second, std::min(gain, ahead.best));
      if (gain > ahead.best)
        std::tie(ahead.best, ahead.next) = std::pair(gain, next);
    };
    consider({now.step + 1, now.vertex}, now.step + 1);
    for (const TargetMap::Hop& hop : map_.hops(now.vertex))
      consider({now.step + hop.steps, hop.to},
               rules_.FirstWindow(now.step + hop.steps));
  }

  double InReach(Visit now) const {
    double gain = 0;
    for (int target = 0; target < map_.size(); ++target)
      gain +=
          gains_.Of(target, FirstInReach(now, target), rules_.windows()).gain;
    return gain;
  }

  const WalkRules& rules_;
  const TargetMap& map_;
  const Gains& gains_;
  std::vector<Ahead> ahead_;
};

class WalkSearch {
 public:
  WalkSearch(const WalkRules& rules, const TargetMap& map, In gains)
      : rules_(rules),
        map_(map),
        each_(gains),
        gains_(rules, map.size(), gains),
        outlook_(rules, map, gains_) {}

  // Returns the number of states in each step that `effort` pays for.
  int WidthFor(double effort) const {
    double moves = 0;
    for (int at = 0; at < map_.size(); ++at) moves += 1 + Size(map_.hops(at));
    moves = std::max(moves / std::max(map_.size(), 1), 1.0);
    const double each =
        moves * (kMoveWork + 4 * std::min(rules_.attack_steps, 10));
    return static_cast<int>(std::clamp(
        effort / each / rules_.steps, 1.0 * kNarrow,
        std::max(kMostStates / (rules_.steps + moves), 1.0 * kNarrow)));
  }

  // Runs the dynamic program with at most `width` states in each step. It drops
  // the states that cannot gain more than `least`. Unless `lists_all`, that
  // threshold rises with the best walk so far. Returns the best promise among
  // the states that were dropped for lack of width, or 0.
  double Run(int width, double least, bool lists_all) {
    least_ = least;
    lists_all_ = lists_all;
    kept_.clear();
    layers_.assign(rules_.steps, {});
    recent_.clear();
    for (int at = 0; at < map_.size(); ++at)
      Arrive(-1, {map_.earliest(at), at});
    absl::flat_hash_set<std::pair<int, uint64_t>> seen;
    double dropped = 0;
    for (Layer& waiting : layers_) {
      std::vector<State> states = std::exchange(waiting, {}).states;
      // If there is only one window, a state is dominated by an earlier one at
      // the same target that has foiled the same attacks.
      std::erase_if(states, [&](const State& state) {
        return state.promise < least_ ||
               (rules_.windows() == 1 &&
                !seen.emplace(state.at.vertex, state.foiled).second);
      });
      meter_.Add(20 * states.size());
      if (Size(states) > width) {
        std::ranges::nth_element(
            states, states.begin() + width, std::greater(),
            [](const State& state) { return state.promise + state.gain; });
        for (const State& state : std::span(states).subspan(width))
          dropped = std::max(dropped, state.promise);
        states.resize(width);
      }
      for (const State& state : states) {
        kept_.push_back(state);
        Expand(Size(kept_) - 1);
      }
    }
    return dropped;
  }

  // Returns up to `most` walks of the last Run() that gain more than `least`,
  // the best first. No two foil the same set of attacks. If `by_target`, no two
  // end at the same target. Otherwise, walks that a further move improves are
  // left out.
  std::vector<Patrol> Ends(bool by_target, double least, size_t most) {
    std::vector<int> ends;
    for (int k = 0; k < Size(kept_); ++k) {
      if (kept_[k].gain > least && (by_target || !kept_[k].extended))
        ends.push_back(k);
    }
    meter_.Add(100 * ends.size());
    std::ranges::stable_sort(ends, std::greater(),
                             [&](int k) { return kept_[k].gain; });
    absl::flat_hash_set<uint64_t> seen;
    std::vector<Patrol> patrols;
    for (size_t i = 0; i < ends.size() && patrols.size() < most; ++i) {
      const State& end = kept_[ends[i]];
      if (seen.insert(end.foiled).second &&
          (!by_target || seen.insert(end.at.vertex).second))
        patrols.push_back(PatrolTo(ends[i]));
    }
    return patrols;
  }

 private:
  struct State {
    Visit at;
    int before;  // The index in `kept_` of the state before this one, or -1.
    // The first window that this visit is the first to foil. It foils those up
    // to EndWindow(at.step).
    int first;
    bool extended = false;  // Some further move gains more.
    double gain;
    double promise;
    // The sum of the tags of all the attacks that the walk has foiled.
    uint64_t foiled;
  };
  struct Layer {
    std::vector<State> states;
    absl::flat_hash_map<std::pair<int, uint64_t>, int> places;
  };
  // Windows that a recent visit has foiled.
  struct Foiled {
    int target;
    int first;
    int end;
  };

  // Tries every move from the state kept_[number].
  void Expand(int number) {
    const Visit now = kept_[number].at;
    recent_.clear();
    for (int k = number;
         k >= 0 && now.step - kept_[k].at.step < rules_.attack_steps - 1;
         k = kept_[k].before) {
      const State& state = kept_[k];
      if (const int end = rules_.EndWindow(state.at.step); state.first < end)
        recent_.push_back({state.at.vertex, state.first, end});
    }
    // Waiting is of use only where an attack is yet to begin.
    if (gains_.Of(now.vertex, now.step + 1, rules_.windows()).tag != 0)
      Arrive(number, {now.step + 1, now.vertex});
    for (const TargetMap::Hop& hop : map_.hops(now.vertex))
      Arrive(number, {now.step + hop.steps, hop.to});
    meter_.Add((1 + map_.hops(now.vertex).size()) *
               (static_cast<size_t>(kMoveWork) + 4 * recent_.size()));
  }

  // Adds the state that follows kept_[before] by the visit `at`, unless a bound
  // prunes it or an equivalent state gains as much. `before` is -1 for a walk's
  // first visit.
  void Arrive(int before, Visit at) {
    if (at.step > map_.latest(at.vertex)) return;
    State state{at, before, rules_.FirstWindow(at.step)};
    for (const Foiled& foiled : recent_) {
      if (foiled.target == at.vertex)
        state.first = std::max(state.first, foiled.end);
    }
    const int end = rules_.EndWindow(at.step);
    const Gains::Total fresh = gains_.Of(at.vertex, state.first, end);
    state.gain = fresh.gain + (before < 0 ? 0 : kept_[before].gain);
    state.foiled = fresh.tag + (before < 0 ? 0 : kept_[before].foiled);
    if (before >= 0 && fresh.tag != 0) kept_[before].extended = true;
    const double forgetful =
        outlook_.Forgetful(at, before < 0 ? Visit{0, -1} : kept_[before].at);
    if (state.gain + forgetful <= least_ * (1 + kTie)) return;

    Gains::Total open = gains_.Of(
        at.vertex, std::max(state.first, outlook_.FirstInReach(at, at.vertex)),
        end);
    for (const auto [target, first, last] : recent_) {
      const Gains::Total part = gains_.Of(
          target, std::max(first, outlook_.FirstInReach(at, target)), last);
      open = {open.gain + part.gain, open.tag + part.tag};
    }
    state.promise = state.gain + std::clamp(outlook_.AllInReach(at) - open.gain,
                                            0.0, forgetful);
    if (state.promise <= least_ * (1 + kTie)) return;
    if (!lists_all_) least_ = std::max(least_, state.gain);
    Layer& layer = layers_[at.step];
    const auto [place, is_new] = layer.places.try_emplace(
        {at.vertex, lists_all_ ? state.foiled : open.tag}, Size(layer.states));
    if (is_new) {
      layer.states.push_back(state);
    } else if (state.gain > layer.states[place->second].gain) {
      layer.states[place->second] = state;
    }
  }

  Patrol PatrolTo(int number) {
    Patrol patrol{.gain = kept_[number].gain};
    for (; number >= 0; number = kept_[number].before) {
      const auto [step, target] = patrol.visits.emplace_back(kept_[number].at);
      for (int window = kept_[number].first; window < rules_.EndWindow(step);
           ++window) {
        const int attack = target * rules_.windows() + window;
        if (each_[attack] > 0) patrol.attacks.push_back(attack);
      }
    }
    std::ranges::reverse(patrol.visits);
    meter_.Add(200 + 10 * patrol.attacks.size());
    return patrol;
  }

  const WalkRules& rules_;
  const TargetMap& map_;
  In each_;
  Gains gains_;
  Outlook outlook_;
  double least_ = 0;
  bool lists_all_ = false;
  std::vector<Layer> layers_;  // The states that wait, for each step.
  std::vector<State> kept_;    // Those that have been expanded.
  std::vector<Foiled> recent_;
  WorkMeter meter_;
};

}  // namespace

WalksFound BestWalks(const WalkRules& rules, const TargetMap& map, In gains,
                     double effort, int others) {
  WalkSearch search(rules, map, gains);
  double dropped = search.Run(kNarrow, 0, false);
  WalksFound found{search.Ends(true, 0, 1 + others)};
  if (found.patrols.empty()) found.patrols.emplace_back();
  const int width = search.WidthFor(effort);
  if (const double first = found.patrols[0].gain;
      dropped > first && width > kNarrow) {
    dropped = std::min(dropped, search.Run(width, first, false));
    const std::vector<Patrol> better = search.Ends(true, first, 1 + others);
    found.patrols.insert(found.patrols.begin(), better.begin(), better.end());
    found.patrols.resize(std::min(Size(found.patrols), 1 + others));
  }
  found.complete = dropped <= found.patrols[0].gain * (1 + kTie);
  found.bound = std::max(dropped, found.patrols[0].gain);
  return found;
}

WalksFound AllWalks(const WalkRules& rules, const TargetMap& map, In gains,
                    double effort, double least) {
  WalkSearch search(rules, map, gains);
  WalksFound found{.complete =
                       search.Run(search.WidthFor(effort), least, true) == 0};
  found.patrols = search.Ends(false, least, SIZE_MAX);
  if (found.patrols.empty()) found.patrols.emplace_back();
  return found;
}

}  // namespace saddle
