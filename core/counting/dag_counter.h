// The product distribution over the paths of an acyclic graph (Takimoto and
// Warmuth, "Path kernels and multiplicative updates").
#ifndef CORE_COUNTING_DAG_COUNTER_H_
#define CORE_COUNTING_DAG_COUNTER_H_

#include <memory>

#include "core/capabilities/strategy_set.h"
#include "core/graphs/dag.h"

namespace saddle {

// Returns an exact counter that takes O(arcs) for each call, for log-weights up
// to kMaxWideLog. `dag` must have a path, and outlive the counter.
std::unique_ptr<Counter> NewDagCounter(const Dag& dag);

}  // namespace saddle

#endif  // CORE_COUNTING_DAG_COUNTER_H_
