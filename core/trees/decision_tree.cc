#include "core/trees/decision_tree.h"

#include <algorithm>

#include "core/base/work.h"

namespace saddle {

int DecisionTree::AddDecision(int parent, int count) {
  const int first = num_moves();
  parents.push_back(parent);
  starts.push_back(first + count);
  return first;
}

void DecisionTree::AddElement(int move, double share) {
  move_of.push_back(move);
  share_of.push_back(share);
}

void DecisionTree::Lift(In plan, Out point) const {
  for (int e = 0; e < num_elements(); ++e)
    point[e] = share_of[e] * plan[move_of[e]];
  CountWork(num_elements());
}

void DecisionTree::Lower(In point, Out plan) const {
  std::ranges::fill(plan, 0.0);
  for (int e = 0; e < num_elements(); ++e) {
    if (share_of[e] > 0)
      plan[move_of[e]] = std::max(point[e] / share_of[e], 0.0);
  }
  Normalize(plan, plan);
}

void DecisionTree::Gather(In element_costs, Out move_costs) const {
  std::ranges::fill(move_costs, 0.0);
  for (int e = 0; e < num_elements(); ++e)
    move_costs[move_of[e]] += share_of[e] * element_costs[e];
  CountWork(num_elements());
}

void DecisionTree::Normalize(In weights, Out plan) const {
  // A smaller total would overflow the division.
  constexpr double kLeastTotal = 1e-290;
  plan[0] = 1;
  for (int d = 0; d < num_decisions(); ++d) {
    const int first = starts[d];
    const int end = starts[d + 1];
    double total = 0;
    for (int m = first; m < end; ++m) total += weights[m];
    const bool even = !(total > kLeastTotal);
    const double scale = plan[parents[d]] / (even ? end - first : total);
    for (int m = first; m < end; ++m) plan[m] = scale * (even ? 1 : weights[m]);
  }
  CountWork(2.0 * num_moves());
}

double DecisionTree::AddLeastCosts(Out move_costs) const {
  for (int d = num_decisions() - 1; d >= 0; --d) {
    double least = kInfinity;
    for (const double cost : Moves(d, move_costs))
      least = std::min(least, cost);
    move_costs[parents[d]] += least;
  }
  CountWork(2.0 * num_moves());
  return move_costs[0];
}

}  // namespace saddle
