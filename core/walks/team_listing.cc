#include "core/walks/team_listing.h"

#include <utility>

#include "core/base/abort.h"

namespace saddle {
namespace {

// The enumeration may take this much work, which is about a twentieth of a
// second.
constexpr double kLongestTeamList = 5e7;
// The listing recurses once for each step of each guard.
constexpr int kDeepestTeamList = 1000;

class TeamListing {
 public:
  TeamListing(const WalkRules& rules, In cost)
      : rules_(rules), cost_(cost), vertex_(rules.size()) {}

  std::optional<Findings> Run() {
    if (rules_.guards * rules_.steps > kDeepestTeamList) return std::nullopt;
    Start(0);
    if (work_ > kLongestTeamList) return std::nullopt;
    return Findings{{std::move(best_)}, static_cast<double>(least_), true};
  }

 private:
  void Start(int guard) {
    if (guard == rules_.guards) return Score();
    for (int base = 0; base < rules_.vertices; ++base) {
      if (rules_.is_base[base]) Arrive(guard, {0, base});
    }
  }

  void Arrive(int guard, Visit visit) {
    if (visit.step >= rules_.steps || work_ > kLongestTeamList) return;
    Spend(10 + rules_.moves[visit.vertex].size());
    vertex_[rules_.PositionOf(guard, visit)] = 1;
    if (visit.step == rules_.steps - 1 && rules_.is_base[visit.vertex])
      Start(guard + 1);
    Arrive(guard, {visit.step + 1, visit.vertex});
    for (const WalkRules::Move move : rules_.moves[visit.vertex])
      Arrive(guard, {visit.step + move.steps, move.to});
    vertex_[rules_.PositionOf(guard, visit)] = 0;
  }

  void Score() {
    Spend(5 * vertex_.size());
    rules_.FillAttacks(vertex_);
    long double sum = 0;
    for (int e = 0; e < Size(vertex_); ++e) sum += cost_[e] * vertex_[e];
    if (sum >= least_) return;
    least_ = sum;
    best_ = vertex_;
  }

  void Spend(size_t work) {
    meter_.Add(work);
    work_ += static_cast<double>(work);
  }

  const WalkRules& rules_;
  In cost_;
  Vector vertex_;
  Vector best_;
  long double least_ = kInfinity;
  double work_ = 0;
  WorkMeter meter_;
};

}  // namespace

std::optional<Findings> ListTeams(const WalkRules& rules, In cost) {
  return TeamListing(rules, cost).Run();
}

}  // namespace saddle
