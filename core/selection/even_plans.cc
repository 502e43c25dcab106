// Few plans under leximin. Lists that guarantee the same can treat the other
// items very differently, so this search compares their losses from the worst
// down. Each list has its own leximin weights.
#include <algorithm>
#include <cmath>
#include <set>
#include <utility>

#include "core/base/abort.h"
#include "core/linear/matrix_leximin.h"
#include "core/selection/selection.h"

namespace saddle {
namespace {

// The search stops after this much work, which takes about a second.
constexpr double kEvenPlansWork = 5e8;
// Two losses are treated as equal if they differ by at most this share of the
// size of payoffs. A weight under this share is treated as 0.
constexpr double kSameLoss = 1e-9;

class PlanEvener {
 public:
  PlanEvener(Arena& arena, int most, Certificate::Claim& best)
      : arena_(arena),
        problem_(arena.problem),
        pool_(arena.certificate.pool(0)),
        most_(most),
        best_(best),
        best_losses_(WorstFirst(best.point)) {}

  void Run(const Certificate::Claim& from, std::vector<int> plans) {
    ideal_ = WorstFirst(from.point);
    Try(UsedIn(best_.weights));
    NegotiatePlans(arena_, 0, most_, [&](const std::vector<Vector>& offered) {
      std::vector<int> list;
      list.reserve(offered.size());
      for (const Vector& plan : offered) list.push_back(pool_.Intern(plan));
      plans.insert(plans.end(), list.begin(), list.end());
      Try(list);
      return !Done();
    });
    if (!from.weights.empty()) Thin(UsedIn(from.weights));
    const std::set<int> distinct(plans.begin(), plans.end());
    while (!Done() && Swap(distinct)) {
    }
  }

 private:
  static std::vector<int> UsedIn(In weights) {
    std::vector<int> used;
    for (int i = 0; i < Size(weights); ++i) {
      if (weights[i] > 0) used.push_back(i);
    }
    return used;
  }

  bool Done() const { return !IsBetter(ideal_, best_losses_); }

  bool IsBetter(In losses, In other) const {
    const double same = kSameLoss * arena_.certificate.scale();
    for (int j = 0; j < Size(losses); ++j) {
      if (std::abs(losses[j] - other[j]) > same) return losses[j] < other[j];
    }
    return false;
  }

  Vector LossesOf(In point) const {
    CountWork(10.0 * (problem_.size(0) + problem_.size(1)));
    Vector losses(problem_.size(1));
    problem_.Cost(1, point, losses);
    const double own = Dot(problem_.linear(0), point);
    for (double& loss : losses) loss = own - loss;
    return losses;
  }

  Vector WorstFirst(In point) const {
    Vector losses = LossesOf(point);
    CountWork(30.0 * Size(losses));
    std::ranges::sort(losses, std::greater());
    return losses;
  }

  // Returns the leximin mixture of `plans`, as weights over the pool.
  Vector Mix(const std::vector<int>& plans) {
    CheckInterrupt();
    memory_.Set(40.0 * Size(plans) * problem_.size(1));
    std::vector<Vector> losses;
    for (const int plan : plans) {
      Vector vertex(problem_.size(0));
      for (const auto [e, amount] : pool_.vertices()[plan]) vertex[e] = amount;
      losses.push_back(LossesOf(vertex));
    }
    const Vector found = LeximinOfMatrix(losses);
    Vector weights(pool_.size());
    const double least = kSameLoss * Sum(found);
    for (int k = 0; k < Size(plans); ++k) {
      if (found[k] > least) weights[plans[k]] += found[k];
    }
    return weights;
  }

  // Makes the leximin mixture of `plans` the new `best_`, if it is better.
  void Try(const std::vector<int>& plans) {
    Vector weights = Mix(plans);
    Vector point = pool_.Mean(weights);
    Vector losses = WorstFirst(point);
    if (!IsBetter(losses, best_losses_)) return;
    const double guarantee = arena_.certificate.Evaluate(0, point, weights);
    best_ = {std::move(point), std::move(weights), guarantee};
    best_losses_ = std::move(losses);
  }

  // Drops the least used plans, up to a third of the surplus at a time.
  void Thin(std::vector<int> plans) {
    while (Size(plans) > most_) {
      const Vector weights = Mix(plans);
      plans = UsedIn(weights);
      std::ranges::stable_sort(plans, std::greater(),
                               [&](int plan) { return weights[plan]; });
      plans.resize(plans.size() - (std::max(Size(plans) - most_, 0) + 2) / 3);
    }
    Try(plans);
  }

  // Tries each candidate at each position of the best list. Returns whether
  // that found a better list.
  bool Swap(const std::set<int>& candidates) {
    const Vector before = best_losses_;
    const std::vector<int> plans = UsedIn(best_.weights);
    for (int position = std::min(Size(plans), most_ - 1); position >= 0;
         --position) {
      std::vector<int> list = plans;
      list.resize(std::max(Size(plans), position + 1));
      for (const int candidate : candidates) {
        list[position] = candidate;
        Try(list);
      }
      if (best_losses_ != before) return true;
    }
    return false;
  }

  Arena& arena_;
  const Problem& problem_;
  VertexPool& pool_;
  MemoryCharge memory_{arena_.memory};
  int most_;
  Certificate::Claim& best_;
  Vector best_losses_;
  Vector ideal_;  // The losses with any number of plans.
};

}  // namespace

void EvenOutPlans(Arena& arena, int most, const Certificate::Claim& from,
                  const std::vector<int>& plans, Certificate::Claim& best) {
  WithinBudget(kEvenPlansWork,
               [&] { PlanEvener(arena, most, best).Run(from, plans); });
}

}  // namespace saddle
