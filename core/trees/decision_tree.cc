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

void DecisionTree::FindBranches() {
  // A pass is light work, so it takes a large tree to repay any threads.
  const int pieces = PiecesFor(num_moves() / 2.0);
  if (pieces == 1) return;
  branches.resize(pieces);
  const auto first_moves = static_cast<int>(std::ranges::count(parents, 0));
  std::vector<int> branch_of(num_moves());
  for (int d = 0; d < num_decisions(); ++d) {
    const int branch = parents[d] == 0
                           ? PieceStart(pieces, Size(trunk), first_moves)
                           : branch_of[parents[d]];
    (parents[d] == 0 ? trunk : branches[branch]).push_back(d);
    std::ranges::fill(Moves(d, std::span(branch_of)), branch);
  }
}

void DecisionTree::Lift(In plan, Out point) const {
  ParallelRanges(num_elements(), 1, [&](int first, int end) {
    for (int e = first; e < end; ++e) point[e] = share_of[e] * plan[move_of[e]];
  });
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
  Down([&](int d) {
    const int first = starts[d];
    const int end = starts[d + 1];
    double total = 0;
    for (int m = first; m < end; ++m) total += weights[m];
    const bool even = !(total > kLeastTotal);
    const double scale = plan[parents[d]] / (even ? end - first : total);
    for (int m = first; m < end; ++m) plan[m] = scale * (even ? 1 : weights[m]);
  });
  CountWork(2.0 * num_moves());
}

double DecisionTree::AddLeastCosts(Out move_costs) const {
  Up([&](int d) {
    double least = kInfinity;
    for (const double cost : Moves(d, move_costs))
      least = std::min(least, cost);
    move_costs[parents[d]] += least;
  });
  CountWork(2.0 * num_moves());
  return move_costs[0];
}

}  // namespace saddle
