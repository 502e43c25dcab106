// The product distribution over the pure plans of a decision tree (Farina, Lee,
// Luo and Kroer, "Kernelized multiplicative weights for 0/1-polyhedral games").
#ifndef CORE_COUNTING_PLAN_COUNTER_H_
#define CORE_COUNTING_PLAN_COUNTER_H_

#include <memory>

#include "core/capabilities/strategy_set.h"
#include "core/trees/decision_tree.h"

namespace saddle {

// Returns an exact counter that takes linear time for each call. `tree` must
// outlive the counter.
std::unique_ptr<Counter> NewPlanCounter(const DecisionTree& tree);

// Draws a pure plan, picking each move in proportion to its weight, and writes
// its elements' amounts. `plan` is scratch, with room for every move.
void DrawPlan(const DecisionTree& tree, In weights, Random& random, Out plan,
              Out vertex);

}  // namespace saddle

#endif  // CORE_COUNTING_PLAN_COUNTER_H_
