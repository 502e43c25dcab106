// The best walks for K guards, where an attack counts once however many foil
// it.
//
// The guards choose one after another, each against the attacks that are left.
// No team gains more than K times the best single walk, which settles the
// matter when the guards can keep apart. Otherwise every walk that could be in
// a better team is listed, and the teams are searched by branch and bound.
#include "core/walks/team_search.h"

#include <algorithm>
#include <utility>

#include "core/base/abort.h"
#include "core/walks/walk_search.h"

namespace saddle {
namespace {

// A search returns up to this many teams besides the best. More save rounds,
// but slow each LP: three guards among 50 cities take about the same time with
// 2 to 5, and half as long again with 11.
constexpr int kOtherTeams = 3;
// A team must gain this share more than the best so far.
constexpr double kBetterTeam = 1e-12;

struct Squad {
  std::vector<Patrol> patrols;
  double gain = 0;
};

// Picks the best team from the listed walks, by branch and bound. A walk adds
// no more to a larger team than it would add now, so the sum of the best few
// gains bounds what the remaining guards can add.
class TeamPicker {
 public:
  TeamPicker(const std::vector<Patrol>& listed, In gains, int guards,
             double effort, Squad& best)
      : listed_(listed),
        left_(gains.begin(), gains.end()),
        guards_(guards),
        effort_(effort),
        best_(best) {}

  // Replaces `best` by any better team that it finds. Returns whether the
  // search ended within its effort, which proves that no listed team is better
  // still.
  bool Run() {
    std::vector<Candidate> all;
    all.reserve(listed_.size());
    for (int k = 0; k < Size(listed_); ++k) all.push_back({listed_[k].gain, k});
    Branch(all, 0);
    return effort_ >= 0;
  }

 private:
  struct Candidate {
    double gain;  // An upper bound on what the walk would add.
    int number;
  };

  double Needed(double value) const {
    return best_.gain * (1 + kBetterTeam) - value;
  }

  // Tries the ways to complete the team `taken_`, which gains `value`. `ranked`
  // has the candidates with their exact added gains, the largest first.
  void Branch(std::span<const Candidate> ranked, double value) {
    if (Needed(value) < 0) {
      best_ = {{}, value};
      for (const int number : taken_) best_.patrols.push_back(listed_[number]);
    }
    const int free = guards_ - Size(taken_);
    for (; free > 0 && !ranked.empty() && effort_ >= 0;
         ranked = ranked.subspan(1)) {
      double most = 0;
      for (int k = 0; k < std::min(free, Size(ranked)); ++k)
        most += ranked[k].gain;
      if (most <= Needed(value)) return;
      const auto [gain, number] = ranked[0];
      Vector before;
      for (const int attack : listed_[number].attacks)
        before.push_back(std::exchange(left_[attack], 0));
      taken_.push_back(number);
      Branch(Rank(ranked.subspan(1), free - 1, Needed(value + gain)),
             value + gain);
      taken_.pop_back();
      for (int k = 0; k < Size(before); ++k)
        left_[listed_[number].attacks[k]] = before[k];
    }
  }

  // Returns the candidates from `earlier` that could be among `free` more walks
  // which together add over `needed`. They come with their gains brought up to
  // date, the largest first.
  std::vector<Candidate> Rank(std::span<const Candidate> earlier, int free,
                              double needed) {
    std::vector<Candidate> ranked;
    double largest = 0;
    size_t work = 100;
    for (const auto [most, number] : free > 0 ? earlier : earlier.first(0)) {
      if (most + (free - 1) * std::max(most, largest) <= needed) break;
      double gain = 0;
      for (const int attack : listed_[number].attacks) gain += left_[attack];
      work += 10 + listed_[number].attacks.size();
      largest = std::max(largest, gain);
      if (gain > 0 && (free > 1 || gain > needed))
        ranked.push_back({gain, number});
    }
    std::ranges::stable_sort(ranked, std::greater(), &Candidate::gain);
    work += 40 * ranked.size();
    meter_.Add(work);
    effort_ -= static_cast<double>(work);
    return ranked;
  }

  const std::vector<Patrol>& listed_;
  Vector left_;  // The gain of each attack that is not foiled yet.
  int guards_;
  double effort_;
  Squad& best_;
  std::vector<int> taken_;
  WorkMeter meter_;
};

std::vector<bool> VerticesWithGains(const WalkRules& rules, In attack_costs) {
  std::vector<bool> wanted(rules.vertices);
  for (int k = 0; k < Size(attack_costs); ++k) {
    if (attack_costs[k] < 0) wanted[k % rules.vertices] = true;
  }
  return wanted;
}

class TeamSearch {
 public:
  TeamSearch(const WalkRules& rules, In attack_costs)
      : rules_(rules),
        costs_(attack_costs),
        map_(rules, VerticesWithGains(rules, attack_costs)) {
    for (int target = 0; target < map_.size(); ++target) {
      for (int window = 0; window < rules.windows(); ++window)
        gains_.push_back(
            -attack_costs[window * rules.vertices + map_.vertex(target)]);
    }
  }

  Findings Run(double effort) {
    const int k = rules_.guards;
    const WalksFound single =
        BestWalks(rules_, map_, gains_, effort / 2, kOtherTeams);
    double bound = std::min(k * single.bound, Sum(gains_));
    std::vector<Squad> teams;
    for (const Patrol& first : single.patrols) {
      Squad& team = teams.emplace_back(Squad{{first}, first.gain});
      while (Size(team.patrols) < k)
        Join(team, teams.size() == 1 ? effort / (4 * k) : 0);
    }
    std::ranges::stable_sort(teams, std::greater(), &Squad::gain);
    const auto settled = [&] {
      return teams[0].gain * (1 + kBetterTeam) >= bound;
    };
    if (single.complete && !settled()) {
      Squad best = teams[0];
      const WalksFound all =
          AllWalks(rules_, map_, gains_, effort / 4,
                   std::max(best.gain - (k - 1) * single.bound, 0.0));
      if (TeamPicker(all.patrols, gains_, k, effort / 4, best).Run() &&
          all.complete)
        bound = best.gain;
      if (best.gain > teams[0].gain)
        teams.insert(teams.begin(), std::move(best));
    }
    Findings found{.bound = -bound, .exact = settled()};
    for (const Squad& team : teams) found.vertices.push_back(ToVertex(team));
    // A guard's way from its base may foil more than was counted.
    const double best =
        Dot(costs_, In(found.vertices[0]).subspan(rules_.positions()));
    found.bound = found.exact ? best : std::min(found.bound, best);
    return found;
  }

 private:
  // Adds to `team` the best walk against the attacks that it does not yet foil.
  void Join(Squad& team, double effort) const {
    Vector left = gains_;
    for (const Patrol& patrol : team.patrols) {
      for (const int attack : patrol.attacks) left[attack] = 0;
    }
    team.patrols.push_back(BestWalks(rules_, map_, left, effort, 0).patrols[0]);
    team.gain += team.patrols.back().gain;
  }

  Vector ToVertex(const Squad& team) const {
    CountWork(3.0 * rules_.size());
    Vector vertex(rules_.size());
    for (int guard = 0; guard < rules_.guards; ++guard) {
      for (const Visit visit :
           map_.Realise(guard < Size(team.patrols) ? team.patrols[guard].visits
                                                   : Walk()))
        vertex[rules_.PositionOf(guard, visit)] = 1;
    }
    rules_.FillAttacks(vertex);
    return vertex;
  }

  const WalkRules& rules_;
  In costs_;
  TargetMap map_;
  Vector gains_;
};

}  // namespace

Findings SearchTeams(const WalkRules& rules, In attack_costs, double effort) {
  return TeamSearch(rules, attack_costs).Run(effort);
}

}  // namespace saddle
