// The guards' best plan is found by branch and bound over the places, the most
// promising first. The chance of capture is submodular: a place adds no more
// later than it would now. So the best few gains bound what is left.
#include <algorithm>
#include <map>
#include <utility>

#include "core/base/abort.h"
#include "core/capture/capture_game.h"

namespace saddle {
namespace {

// A branch must promise this much more than the best plan so far.
constexpr double kWorthTrying = 1e-13;

class PlanSearch {
 public:
  PlanSearch(const CaptureGame& game, const VertexPool& routes, In weights,
             double budget)
      : game_(game),
        uncaught_(weights.begin(), weights.end()),
        budget_(budget) {
    std::map<int, std::vector<int>> routes_at;
    for (int r = 0; r < Size(weights); ++r) {
      if (weights[r] == 0) continue;
      meter_.Add(20 * routes.vertices()[r].size());
      for (const SparseRows::Entry& edge : routes.vertices()[r]) {
        if (const int place = game.shape.places[edge.index]; place >= 0)
          routes_at[place].push_back(r);
      }
    }
    for (auto& [place, through] : routes_at)
      alike_[std::move(through)].push_back(place);
  }

  JointPayoff::Reply Run() {
    // Places on the same routes are taken in order of their chances.
    std::vector<Candidate> candidates;
    for (auto& [through, places] : alike_) {
      std::ranges::stable_sort(places, std::greater(),
                               [&](int place) { return game_.chances[place]; });
      candidates.push_back({&through, places});
    }
    Branch(std::move(candidates), 0);
    JointPayoff::Reply reply{Vector(game_.chances.size()),
                             std::max(best_value_, unexplored_),
                             unexplored_ <= best_value_ + kWorthTrying};
    for (const int place : best_) reply.vertex[place] = 1;
    for (int place = 0, spare = game_.shape.picks.k - Size(best_); spare > 0;
         ++place) {
      if (std::exchange(reply.vertex[place], 1) == 0) --spare;
    }
    return reply;
  }

 private:
  // A group of places that lie on the same routes.
  struct Candidate {
    const std::vector<int>* routes;
    std::span<const int> places;  // These are not in the plan yet.
    // The chance that one of its routes is taken and not yet caught.
    double mass = 0;
    double gain = 0;  // Staffing its first place would add this much.
  };

  void Branch(std::vector<Candidate> candidates, double value) {
    if (value > best_value_) {
      best_value_ = value;
      best_ = taken_;
    }
    const int left = game_.shape.picks.k - Size(taken_);
    if (left == 0) return;
    Rank(candidates);
    const double all_caught = value + Sum(uncaught_);
    for (size_t i = 0; i < candidates.size(); ++i) {
      const auto rest = std::span(candidates).subspan(i);
      const double bound = std::min(all_caught, value + MostGain(rest, left));
      // The first descent is the greedy plan, and is always finished.
      if (bound <= best_value_ + kWorthTrying || (budget_ < 0 && i > 0)) {
        unexplored_ = std::max(unexplored_, bound);
        return;
      }
      const Candidate& chosen = rest.front();
      const Vector before = uncaught_;
      for (const int r : *chosen.routes)
        uncaught_[r] *= 1 - game_.chances[chosen.places.front()];
      taken_.push_back(chosen.places.front());
      std::vector<Candidate> next(rest.begin(),
                                  left > 1 ? rest.end() : rest.begin());
      if (!next.empty()) next.front().places = chosen.places.subspan(1);
      Branch(std::move(next), value + chosen.gain);
      taken_.pop_back();
      uncaught_ = before;
    }
  }

  void Rank(std::vector<Candidate>& candidates) {
    for (Candidate& candidate : candidates) {
      candidate.mass = 0;
      for (const int r : *candidate.routes) candidate.mass += uncaught_[r];
      candidate.gain =
          candidate.places.empty()
              ? 0
              : candidate.mass * game_.chances[candidate.places.front()];
      meter_.Add(candidate.routes->size() + 30);
      budget_ -= Size(*candidate.routes) + 30;
    }
    std::erase_if(candidates, [](const Candidate& candidate) {
      return candidate.gain <= 0;
    });
    std::ranges::sort(candidates, std::greater(), &Candidate::gain);
  }

  // Returns an upper bound on what `left` picks among the `ranked` candidates
  // can gain. A later place of a candidate gains only from what its earlier
  // ones miss.
  double MostGain(std::span<const Candidate> ranked, int left) {
    gains_.clear();
    for (const Candidate& candidate :
         ranked.first(std::min<size_t>(left, ranked.size()))) {
      double mass = candidate.mass;
      for (const int place : candidate.places.first(
               std::min<size_t>(left, candidate.places.size()))) {
        gains_.push_back(mass * game_.chances[place]);
        mass -= gains_.back();
      }
    }
    budget_ -= 10 * Size(gains_);
    const int count = std::min(left, Size(gains_));
    std::ranges::nth_element(gains_, gains_.begin() + count - 1,
                             std::greater());
    return Sum(In(gains_).first(count));
  }

  const CaptureGame& game_;
  // It maps a list of routes to the places that lie on just those.
  std::map<std::vector<int>, std::vector<int>> alike_;
  // For each route, the chance that it is taken and that the plan misses it.
  Vector uncaught_;
  double budget_;
  std::vector<int> taken_;
  std::vector<int> best_;
  double best_value_ = 0;
  double unexplored_ = 0;  // The most that a skipped branch could earn.
  Vector gains_;
  WorkMeter meter_;
};

}  // namespace

JointPayoff::Reply BestPlan(const CaptureGame& game, const VertexPool& routes,
                            In weights, double budget) {
  return PlanSearch(game, routes, weights, budget).Run();
}

}  // namespace saddle
